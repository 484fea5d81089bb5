/**
 * The way from equations to a model frame: {@link io.ogive.input.prepare.Formulas} for one source, and
 * {@link io.ogive.input.prepare.PartitionedFormulas} for a table in partitions.
 */
package io.ogive.input.prepare;
