package io.ogive.internal.predict;

import io.ogive.kernel.internal.scalar.Counters;
import java.util.List;

/** New random effects for the levels whose own are not known. Each depends on the seed, its factor and its level alone. */
final class DrawnEffects {
    private final List<GroupedTerms.RandomEffect> effects;
    private final double[] theta;
    private final CorrelatedNormals normals;
    private final long key;

    DrawnEffects(FittedEquations model, long key) {
        this.key = key;
        effects = model.randomEffects();
        theta = model.estimates.values;
        normals = new CorrelatedNormals(
                effects.stream()
                        .map(effect ->
                                effect.id().name() + "|" + effect.factor().name())
                        .toList(),
                (i, j) -> {
                    int position = GroupedTerms.correlation(effects.get(i), effects.get(j), model.estimates);
                    return position == Estimates.ABSENT ? 0 : theta[position];
                });
    }

    /** A row that lacks its level becomes NaN. */
    void addTo(double[] eta, FittedEquation equation, long from) {
        double[] levels = new double[eta.length];
        for (GroupedTerms.RandomEffect effect : equation.random) {
            if (effect.spread() != null) {
                int which = effects.indexOf(effect);
                double[] spread = effect.spread().values(theta, from, eta.length);
                effect.factor().levels().read(from, eta.length, levels);
                for (int row = 0; row < eta.length; row++) {
                    long tag = Counters.tag(Double.doubleToLongBits(levels[row] + 0.0));
                    eta[row] += Double.isNaN(levels[row]) ? Double.NaN : spread[row] * normals.draw(which, key, tag);
                }
            }
        }
    }
}
