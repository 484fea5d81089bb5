/** Columns of cells in memory, whatever file they came from. */
package io.ogive.input.table;
