/** The reader of Parquet files, and of folders of them. */
package io.ogive.input.file.parquet;
