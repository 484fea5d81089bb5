/**
 * The way from equations to a fit: {@link io.ogive.input.prepare.Request} for a file, and
 * {@link io.ogive.input.prepare.Partitioned} for a table in partitions.
 */
package io.ogive.input.prepare;
