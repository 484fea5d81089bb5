"""Writes big-endian Stata files with pandas, and formulas with their results with XlsxWriter. Run it here."""

import numpy
import pandas
import xlsxwriter

fair = pandas.read_csv("../../../../../../../../examples/fair.csv")

narrow = fair.astype({"affairs": "int8", "education": "int16", "rating": "int32", "yearsmarried": "float32"})
narrow["mood"] = fair.rating.astype("int8")
narrow["holes"] = numpy.where(fair.index < 27, numpy.nan, fair.age).astype("float32")
moods = {"mood": dict(enumerate(["awful", "poor", "fair", "good", "bliss"], 1))}
for version, order in [(114, "big"), (117, "little"), (118, "big"), (119, "little")]:
    # pandas 1.5 writes strLs little-endian whatever the order of the file.
    strl = {"convert_strl": ["gender"]} if order == "little" else {}
    narrow.to_stata(
        f"pandas-{version}-{order}.dta.gz",
        version=version,
        byteorder=order,
        write_index=False,
        value_labels=moods,
        **strl,
    )

with xlsxwriter.Workbook("xlsxwriter.xlsx") as book:
    sheet = book.add_worksheet("Formulas")
    sheet.write_row(0, 0, [*fair.columns, "broken"])
    for r, row in enumerate(fair.itertuples(index=False), 1):
        sheet.write_row(r, 0, row)
        sheet.write_formula(r, 1, f'=LOWER("{row.gender}")', None, row.gender)
        sheet.write_formula(r, 2, f"={row.age}*1", None, row.age)
    sheet.write_formula(6, 9, "=1/0", None, "#DIV/0!")
