package io.ogive.input.file.csv;

import io.ogive.input.table.Cells;

/** The apostrophe that Ogive and other writers of CSV put before text that a spreadsheet would run as a formula. */
final class FormulaGuard {
    private static final String FORMULA_STARTS = "=+-@";

    private FormulaGuard() {}

    /** Makes {@code '-x} into {@code -x}, and {@code ''-x} into {@code '-x}. No number is guarded, so none comes out. */
    static String removed(String text) {
        int start = 0;
        while (start < text.length() && text.charAt(start) == '\'') {
            start++;
        }
        boolean guarded = start > 0
                && start < text.length()
                && FORMULA_STARTS.indexOf(text.charAt(start)) >= 0
                && Double.isNaN(Cells.decimal(text.substring(1)));
        return guarded ? text.substring(1) : text;
    }
}
