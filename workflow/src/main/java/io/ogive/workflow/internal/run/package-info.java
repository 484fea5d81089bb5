/** From formulas and data to a fit or a posterior. */
package io.ogive.workflow.internal.run;
