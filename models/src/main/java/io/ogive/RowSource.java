package io.ogive;

/** Where a model's columns come from. A reader of files uses it to name lines, and to free rows as they are packed. */
public interface RowSource {

    /** Where a row, counted from 0, is in its source, in words for a message. */
    default String locate(long row) {
        return "row " + (row + 1);
    }

    /** Says that this fit will not read the first {@code rows} rows of any column again. */
    default void release(long rows) {}
}
