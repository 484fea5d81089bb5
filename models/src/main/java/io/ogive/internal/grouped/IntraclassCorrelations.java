package io.ogive.internal.grouped;

import io.ogive.internal.data.EquationSpec;
import io.ogive.internal.inference.Parameterization;
import io.ogive.internal.inference.Parameterization.Entry;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.plan.ParameterId;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * For each equation whose random effects are all intercepts and whose σ is constant, the share of the latent variance that two rows
 * have in common if they share a level of a factor, and so of any factor that it is nested in.
 */
final class IntraclassCorrelations implements Parameterization {
    private final Parameterization names;
    private final List<Entry> entries = new ArrayList<>();
    private final List<Share> shares = new ArrayList<>();

    /** The entries of the standard deviations in the numerator, and in the denominator, where a pinned σ adds 1. */
    private record Share(List<Integer> common, List<Integer> all, boolean pinned) {}

    IntraclassCorrelations(RandomDesign design, Parameterization names) {
        this.names = names;
        List<ParameterId> ids = names.ids();
        for (EquationSpec equation : design.data().spec.equations()) {
            ParameterId.Coefficient intercept = new ParameterId.Coefficient(equation.name(), EquationSpec.INTERCEPT);
            Map<Grouping, Integer> sds = new LinkedHashMap<>();
            for (RandomFactor factor : design.factors()) {
                sds.put(factor.grouping, ids.indexOf(new ParameterId.GroupSd(intercept, factor.grouping.name)));
            }
            sds.values().removeIf(entry -> entry < 0);
            long effects = equation.groups().random().stream()
                    .mapToLong(term -> term.terms().size())
                    .sum();
            if (effects > sds.size() || equation.isHeteroskedastic()) {
                continue;
            }
            int sigma = ids.indexOf(new ParameterId.Sigma(equation.name()));
            List<Integer> all = Stream.concat(
                            sds.values().stream(), Stream.of(sigma).filter(entry -> entry >= 0))
                    .toList();
            for (Grouping own : sds.keySet()) {
                entries.add(new Entry(new ParameterId.Intraclass(equation.name(), own.name), 1, false));
                shares.add(new Share(
                        sds.entrySet().stream()
                                .filter(other -> own.within(other.getKey()).isPresent())
                                .map(Map.Entry::getValue)
                                .toList(),
                        all,
                        sigma < 0));
            }
        }
    }

    @Override
    public List<Entry> entries() {
        return entries;
    }

    @Override
    public double[] values(double[] theta) {
        double[] sds = names.values(theta);
        return shares.stream()
                .mapToDouble(share -> variance(share.common, sds) / total(share, sds))
                .toArray();
    }

    private static double variance(List<Integer> entries, double[] sds) {
        return entries.stream().mapToDouble(entry -> sds[entry] * sds[entry]).sum();
    }

    private static double total(Share share, double[] sds) {
        return variance(share.all, sds) + (share.pinned ? 1 : 0);
    }

    @Override
    public Matrix jacobian(double[] theta) {
        double[] sds = names.values(theta);
        double[] values = values(theta);
        Matrix bySd = new Matrix(shares.size(), sds.length);
        for (int k = 0; k < shares.size(); k++) {
            Share share = shares.get(k);
            for (int entry : share.all) {
                bySd.set(
                        k,
                        entry,
                        2 * sds[entry] * ((share.common.contains(entry) ? 1 : 0) - values[k]) / total(share, sds));
            }
        }
        return bySd.times(names.jacobian(theta));
    }
}
