"""Writes Stata and Parquet files with pandas, and workbooks with XlsxWriter and openpyxl. Run it here."""

import datetime

import numpy
import openpyxl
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

# The small files below share these rows.
small = pandas.DataFrame({"y": [1, 3, 2, 5, 4, 9], "x": [2, 1, 4, 3, 6, 5]})
stamps = [datetime.datetime(2023, 1, 1), datetime.datetime(2020, 2, 29, 13, 30, 15)] * 3

picked = small.set_axis([0, 2, 3, 7, 8, 20])
picked.to_parquet("pandas-index.parquet")
picked.to_stata("pandas-index.dta.gz")
small.assign(index=[5, 1, 2, 3, 4, 0])[["index", "y", "x"]].to_stata("pandas-no-index.dta.gz", write_index=False)
small.assign(firm=list("aabbcc"), année=[1, 2] * 3).set_index(["firm", "année"]).to_parquet("pandas-named.parquet")
timed = small.assign(**{unit: pandas.Series(stamps).astype(f"datetime64[{unit}]") for unit in ["ms", "us", "ns"]})
timed["zoned"] = timed.us.dt.tz_localize("UTC").dt.tz_convert("Asia/Tokyo")
timed["time"] = timed.us.dt.time
timed.to_parquet("pandas-times.parquet")
timed[["ns"]].to_parquet("int96.parquet", use_deprecated_int96_timestamps=True)

with xlsxwriter.Workbook("layouts.xlsx", {"date_1904": True}) as book:

    def sheet_of_rows(name, top=0, left=0):
        sheet = book.add_worksheet(name)
        for r, row in enumerate([list(small.columns), *small.values.tolist()]):
            sheet.write_row(top + r, left, row)
        return sheet

    chart = book.add_chart({"type": "line"})
    chart.add_series({"values": "=Table!$A$2:$A$7"})
    book.add_chartsheet("Chart").set_chart(chart)

    sheet = sheet_of_rows("Table")
    columns = [{"header": "y", "total_function": "average"}, {"header": "x", "total_function": "sum"}]
    sheet.add_table("A1:B8", {"total_row": True, "columns": columns})

    sheet = sheet_of_rows("Sums")
    sheet.write_formula("A8", "=SUM(A2:A7)", None, 24)
    sheet.write_formula("B9", "=SUBTOTAL(9,$B$2:$B$7)", None, 21)
    sheet.write_column("C1", ["side", 1, 2])
    sheet.write_formula("C4", "=SUM(C2:C3)", None, 3)
    sheet.write("D1", "across")
    sheet.write_formula("D2", "=SUM(A2:B2)", None, 3)

    sheet_of_rows("Mean").write_formula("A8", "=AVERAGE(A2:A7)", None, 4)

    sheet = sheet_of_rows("Merged", top=2, left=1)
    sheet.merge_range("A1:C1", "A title across the table")
    sheet.merge_range("A2:A3", "g")
    sheet.merge_range("B2:C2", "Measures")
    sheet.merge_range("A4:A5", "a")
    sheet.merge_range("A6:A8", "b")

    sheet = sheet_of_rows("Text")
    sheet.write_column("C1", ["g\r", "b", "b\r", "c\r\nd", "c\nd", "_x000D_"])
    sheet.write_rich_string("C7", "b", book.add_format({"bold": True}), "old")

    sheet = sheet_of_rows("Dates")
    sheet.write_column("C1", ["day", *stamps], book.add_format({"num_format": 22}))

for name, iso in [("iso-dates", True), ("serial-dates", False)]:
    book = openpyxl.Workbook(iso_dates=iso)
    book.active.append(["day", "time", "stale"])
    for stamp in stamps:
        book.active.append([stamp, stamp.time(), "=1+1"])
    book.save(f"{name}.xlsx")
