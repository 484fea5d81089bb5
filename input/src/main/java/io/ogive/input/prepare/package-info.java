/**
 * The way from equations to a fit: {@link io.ogive.input.prepare.Formulas} for a file, and
 * {@link io.ogive.input.prepare.PartitionedFormulas} for a table in partitions.
 */
package io.ogive.input.prepare;
