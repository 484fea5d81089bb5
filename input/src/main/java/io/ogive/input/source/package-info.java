/** Where data come from: a file of any format, or columns in memory. */
package io.ogive.input.source;
