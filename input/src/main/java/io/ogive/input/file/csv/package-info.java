/** The reader of delimited text. */
package io.ogive.input.file.csv;
