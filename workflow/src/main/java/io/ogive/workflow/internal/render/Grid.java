package io.ogive.workflow.internal.render;

import java.util.List;

/**
 * A table of finished text, which {@link TextGrid}, {@link MarkdownGrid}, {@link LatexGrid} and {@link HtmlGrid} set in
 * their languages. Nothing in it is escaped yet.
 *
 * @param headings of the columns after the rows' labels
 * @param notes sentences that go under the table
 */
public record Grid(List<String> headings, List<Block> blocks, List<String> notes) {

    /** Rows that belong together, under a title that may be empty. */
    public record Block(String title, List<Row> rows) {}

    public record Row(String label, List<Cell> cells) {}

    /** Numbers line up on their decimal points, and words do not. */
    public record Cell(String text, boolean numeric, int stars) {
        public static final Cell EMPTY = words("");

        public static Cell number(String text) {
            return new Cell(text, true, 0);
        }

        public static Cell words(String text) {
            return new Cell(text, false, 0);
        }

        /** What comes before the decimal point, or before the position where it would be. */
        String whole() {
            int point = text.indexOf('.');
            return text.substring(0, point >= 0 ? point : text.length() - (text.endsWith(")") ? 1 : 0));
        }

        String fraction() {
            return text.substring(whole().length());
        }

        String marks() {
            return "*".repeat(stars);
        }
    }

    List<Cell> column(int index) {
        return blocks.stream()
                .flatMap(block -> block.rows().stream())
                .map(row -> row.cells().get(index))
                .toList();
    }
}
