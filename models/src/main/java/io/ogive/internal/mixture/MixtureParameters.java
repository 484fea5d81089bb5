package io.ogive.internal.mixture;

import io.ogive.internal.inference.Aliases;
import io.ogive.internal.inference.Parameterization;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.plan.ParameterId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The reported parameters of a mixture: each class's, those in common, and the shares. The likelihood does not say which
 * class is which, so at every θ they are reported in order of share.
 */
final class MixtureParameters implements Parameterization {
    private final Parameterization ofClass;
    private final MixtureLayout layout;
    private final List<Entry> entries = new ArrayList<>();

    MixtureParameters(Parameterization ofClass, MixtureLayout layout) {
        this.ofClass = ofClass;
        this.layout = layout;
        for (int k = 0; k < layout.classes(); k++) {
            for (Entry entry : ofClass.entries().subList(0, layout.own())) {
                entries.add(new Entry(
                        layout.classes() == 1 ? entry.id() : entry.id().inClass(k + 1),
                        entry.unit(),
                        entry.location()));
            }
        }
        entries.addAll(ofClass.entries().subList(layout.own(), layout.perClass()));
        for (int k = 0; k < shares(); k++) {
            entries.add(new Entry(new ParameterId.Share(k + 1), 1, false));
        }
    }

    /** A single class has no share to report. */
    private int shares() {
        return layout.classes() == 1 ? 0 : layout.classes();
    }

    /** The classes of θ, the largest first. */
    int[] order(double[] theta) {
        double[] logShares = layout.logShares(theta);
        return IntStream.range(0, layout.classes())
                .boxed()
                .sorted(Comparator.comparingDouble(k -> -logShares[k]))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    @Override
    public List<Entry> entries() {
        return entries;
    }

    @Override
    public Map<ParameterId, Aliases.Relation> relations() {
        Map<ParameterId, Aliases.Relation> all = new LinkedHashMap<>();
        ofClass.relations().forEach((dropped, relation) -> {
            for (int k = 0; k < layout.classes(); k++) {
                int rank = k + 1;
                UnaryOperator<ParameterId> inClass = id -> layout.classes() == 1 ? id : id.inClass(rank);
                Map<ParameterId, Double> own = new LinkedHashMap<>();
                relation.weights().forEach((id, weight) -> own.put(inClass.apply(id), weight));
                all.put(inClass.apply(dropped), new Aliases.Relation(own, relation.constant(), relation.spread()));
            }
        });
        return all;
    }

    @Override
    public double[] values(double[] theta) {
        double[] values = new double[entries.size()];
        int[] order = order(theta);
        for (int rank = 0; rank < order.length; rank++) {
            values = layout.withClass(values, rank, ofClass.values(layout.ofClass(theta, order[rank])));
        }
        for (int rank = 0; rank < shares(); rank++) {
            values[layout.firstOdds() + rank] = layout.shares(theta)[order[rank]];
        }
        return values;
    }

    @Override
    public Matrix jacobian(double[] theta) {
        Matrix jacobian = new Matrix(entries.size(), layout.size());
        int[] order = order(theta);
        double[] shares = layout.shares(theta);
        for (int rank = 0; rank < order.length; rank++) {
            int k = order[rank];
            Matrix own = ofClass.jacobian(layout.ofClass(theta, k));
            for (int q = 0; q < layout.perClass(); q++) {
                for (int p = 0; p < layout.perClass(); p++) {
                    jacobian.set(layout.position(rank, p), layout.position(k, q), own.get(p, q));
                }
            }
            for (int j = 1; j < order.length; j++) {
                jacobian.set(
                        layout.firstOdds() + rank,
                        layout.firstOdds() + j - 1,
                        shares[k] * ((j == k ? 1 : 0) - shares[j]));
            }
        }
        return jacobian;
    }

    @Override
    public List<Integer> atEdge(double[] theta) {
        int[] order = order(theta);
        return IntStream.range(0, order.length)
                .boxed()
                .flatMap(rank -> ofClass.atEdge(layout.ofClass(theta, order[rank])).stream()
                        .map(p -> layout.position(rank, p)))
                .distinct()
                .toList();
    }
}
