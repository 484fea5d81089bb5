/** Ogive on Apache Spark, as an MLlib {@link io.ogive.spark.OgiveEstimator estimator} and its model. */
@NullMarked
package io.ogive.spark;

import org.jspecify.annotations.NullMarked;
