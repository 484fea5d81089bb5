package io.ogive.input.file.excel;

/** A rectangle of cells, ends included. Rows count from 1, as in the sheet, and columns from 0. */
record CellRange(int top, int left, int bottom, int right) {
    static final int MOST_COLUMNS = 16_384;

    private static final int LETTERS = 26;

    /** Reads {@code B2:D41}, or one cell's address. */
    static CellRange of(String reference) {
        String plain = reference.replace("$", "");
        int colon = plain.indexOf(':');
        String first = colon < 0 ? plain : plain.substring(0, colon);
        String last = plain.substring(colon + 1);
        return new CellRange(row(first), column(first), row(last), column(last));
    }

    static int column(String address) {
        int number = 0;
        for (int i = 0; i < address.length() && address.charAt(i) >= 'A' && number <= MOST_COLUMNS; i++) {
            number = LETTERS * number + Character.toUpperCase(address.charAt(i)) - 'A' + 1;
        }
        if (number < 1 || number > MOST_COLUMNS) {
            throw new IllegalArgumentException("no cell has the address " + address);
        }
        return number - 1;
    }

    private static int row(String address) {
        int start = 0;
        while (start < address.length() && address.charAt(start) >= 'A') {
            start++;
        }
        return Integer.parseInt(address.substring(start));
    }

    static String address(int row, int column) {
        StringBuilder letters = new StringBuilder();
        for (int number = column + 1; number > 0; number = (number - 1) / LETTERS) {
            letters.append((char) ('A' + (number - 1) % LETTERS));
        }
        return letters.reverse().append(row).toString();
    }

    boolean contains(int row, int column) {
        return row >= top && row <= bottom && column >= left && column <= right;
    }
}
