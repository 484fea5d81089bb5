/**
 * What follows a fit: saved equations on {@link io.ogive.input.predict.NewData}, for predictions, simulation and
 * effects.
 */
package io.ogive.input.predict;
