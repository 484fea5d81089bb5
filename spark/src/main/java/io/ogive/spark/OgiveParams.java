package io.ogive.spark;

import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.param.StringArrayParam;

/** The parameters that an {@link OgiveEstimator} shares with its model. All but the equations have defaults, and an empty name means no column. */
public interface OgiveParams extends Params {
    default StringArrayParam equations() {
        return new StringArrayParam(this, "equations", "the equations, as on the command line");
    }

    default StringArrayParam constraints() {
        return new StringArrayParam(this, "constraints", "restrictions on the parameters, as for --constrain");
    }

    default IntParam factors() {
        return new IntParam(this, "factors", "the common factors of a system's errors; 0 for free correlations");
    }

    default Param<String> method() {
        return new Param<>(this, "method", "how to find the maximum, such as auto or em");
    }

    default Param<String> errors() {
        return new Param<>(this, "errors", "the kind of standard error, such as auto, oim or robust");
    }

    default Param<String> weightCol() {
        return new Param<>(this, "weightCol", "the column of weights");
    }

    default BooleanParam samplingWeights() {
        return new BooleanParam(this, "samplingWeights", "whether those are sampling weights, and not frequencies");
    }

    default Param<String> clusterCol() {
        return new Param<>(this, "clusterCol", "the column whose rows with one value may be dependent");
    }

    default Param<String> missingResponses() {
        return new Param<>(this, "missingResponses", "drop or keep a row of a system that lacks some responses");
    }

    default IntParam maxIter() {
        return new IntParam(this, "maxIter", "the iteration limit; 0 for the method's own");
    }

    default LongParam seed() {
        return new LongParam(this, "seed", "the seed of a simulated method or likelihood");
    }

    default BooleanParam keepUntrustworthy() {
        return new BooleanParam(
                this, "keepUntrustworthy", "whether a fit whose status is not OK is returned, not thrown");
    }

    default Param<String> predictionCol() {
        return new Param<>(
                this, "predictionCol", "the last equation's mean, probability of 1, or else linear predictor");
    }

    default Param<String> detailsCol() {
        return new Param<>(this, "detailsCol", "a map of every prediction by name");
    }

    default Param<String> rawPredictionCol() {
        return new Param<>(
                this, "rawPredictionCol", "of a probit, the vector (-z, z), where Phi(z) is the probability of 1");
    }

    default Param<String> probabilityCol() {
        return new Param<>(this, "probabilityCol", "of a probit, the vector of the probabilities of 0 and 1");
    }

    default Param<String> predictedLabelCol() {
        return new Param<>(this, "predictedLabelCol", "of a probit, the more probable of 0 and 1");
    }
}
