/** What follows from a saved fit: predictions, effects, tests and simulated data. */
package io.ogive.workflow.internal.postfit;
