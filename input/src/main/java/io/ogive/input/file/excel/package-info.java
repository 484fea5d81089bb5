/** The reader of Excel's xlsx workbooks. */
package io.ogive.input.file.excel;
