/**
 * Readers of CSV, Stata, Parquet and Excel files, each of which fills a table. {@link io.ogive.input.file.DataFile} is
 * the way in.
 */
package io.ogive.input.file;
