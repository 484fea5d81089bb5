package io.ogive.workflow;

/** The forms of a table of estimates. */
public enum TableFormat {
    TEXT,
    /** A row for each estimate, with the column names of R's broom package. */
    CSV,
    MARKDOWN,
    LATEX
}
