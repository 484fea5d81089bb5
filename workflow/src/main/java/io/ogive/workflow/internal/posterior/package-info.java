/** Predictions, effects and comparisons from the draws of a saved posterior. */
package io.ogive.workflow.internal.posterior;
