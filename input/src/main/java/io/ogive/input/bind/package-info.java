/** Whole equations on a table: the rows that each uses, its regressors and its estimator. */
package io.ogive.input.bind;
