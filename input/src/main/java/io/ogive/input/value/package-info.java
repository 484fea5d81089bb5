/** Expressions on a table, as columns that are worked out when they are read, and the levels of factors. */
package io.ogive.input.value;
