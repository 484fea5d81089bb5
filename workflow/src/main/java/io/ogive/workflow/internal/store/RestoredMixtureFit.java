package io.ogive.workflow.internal.store;

import io.ogive.ClassProbabilities;
import io.ogive.MixtureFit;
import io.ogive.workflow.internal.format.JsonValue;
import java.util.Optional;

/** A mixture's fit that was read from a model file, which does not hold the units' class probabilities. */
final class RestoredMixtureFit extends RestoredFit implements MixtureFit {
    private final int classes;
    private final double units;
    private final double aic;
    private final double bic;
    private final double entropy;
    private final int starts;
    private final int startsAtBest;

    RestoredMixtureFit(JsonValue json) {
        super(json);
        classes = json.get("classes").count();
        units = json.get("units").number();
        aic = json.get("aic").number();
        bic = json.get("bic").number();
        entropy = json.get("entropy").number();
        starts = (int) json.get("starts").number();
        startsAtBest = (int) json.get("startsAtBest").number();
    }

    @Override
    public int classes() {
        return classes;
    }

    @Override
    public double units() {
        return units;
    }

    @Override
    public double aic() {
        return aic;
    }

    @Override
    public double bic() {
        return bic;
    }

    @Override
    public double entropy() {
        return entropy;
    }

    @Override
    public int starts() {
        return starts;
    }

    @Override
    public int startsAtBest() {
        return startsAtBest;
    }

    @Override
    public Optional<ClassProbabilities> probabilities() {
        return Optional.empty();
    }
}
