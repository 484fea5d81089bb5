package io.ogive.testing;

import io.ogive.Column;
import io.ogive.Mixture;
import io.ogive.Model;
import io.ogive.testing.Family.Row;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/**
 * The rows of units that have unseen types, and their textbook likelihood. Its θ holds each class's parameters and then
 * the shares, of which the last is not read.
 */
public record Typed(Family family, List<Row> rows) {

    /** The family's two classes, with shares 0.65 and 0.35. */
    public static Typed simulate(Family family, int units, int length) {
        return simulate(family, units, length, family.classes(), 0.65, 0.35);
    }

    public static Typed simulate(Family family, int units, int length, double[][] classes, double... shares) {
        Random random = new Random(7);
        List<Row> rows = new ArrayList<>();
        for (int unit = 0; unit < units; unit++) {
            int type = 0;
            for (double rest = random.nextDouble(); type < shares.length - 1 && rest >= shares[type]; type++) {
                rest -= shares[type];
            }
            for (int t = 0; t < length; t++) {
                rows.add(family.draw(random, unit, classes[type]));
            }
        }
        return new Typed(family, rows);
    }

    public Typed shuffled() {
        List<Row> shuffled = new ArrayList<>(rows);
        Collections.shuffle(shuffled, new Random(1));
        return new Typed(family, shuffled);
    }

    public Column column(ToDoubleFunction<Row> value) {
        return Column.of(rows.stream().mapToDouble(value).toArray());
    }

    public Model model() {
        return family.model(this);
    }

    /** Classes of a model of these rows, with a panel if a unit has several. */
    public Mixture classes(Model model, int count) {
        return units().size() == rows.size()
                ? model.classes(count)
                : model.classes(count).panel(column(Row::unit));
    }

    public Mixture classes(int count) {
        return classes(model(), count);
    }

    /** Each unit's rows, in the order of their first rows. */
    public List<List<Row>> units() {
        return List.copyOf(rows.stream()
                .collect(Collectors.groupingBy(Row::unit, LinkedHashMap::new, Collectors.toList()))
                .values());
    }

    public double logLikelihood(double[] theta) {
        return units().stream().mapToDouble(unit -> logLikelihood(unit, theta)).sum();
    }

    public double logLikelihood(List<Row> unit, double[] theta) {
        double[] joint = logJoint(unit, theta);
        double most = Arrays.stream(joint).max().orElseThrow();
        return most + Math.log(Arrays.stream(joint).map(v -> Math.exp(v - most)).sum());
    }

    /** Bayes's rule. */
    public double[] probabilities(List<Row> unit, double[] theta) {
        double total = logLikelihood(unit, theta);
        return Arrays.stream(logJoint(unit, theta))
                .map(v -> Math.exp(v - total))
                .toArray();
    }

    private double[] logJoint(List<Row> unit, double[] theta) {
        int size = family.classes()[0].length;
        double[] joint = new double[theta.length / (size + 1)];
        double rest = 1;
        for (int k = 0; k < joint.length; k++) {
            double share = k < joint.length - 1 ? theta[joint.length * size + k] : rest;
            rest -= share;
            joint[k] = Math.log(share);
            double[] own = Arrays.copyOfRange(theta, k * size, (k + 1) * size);
            for (Row row : unit) {
                joint[k] += family.logDensity(row, own);
            }
        }
        return joint;
    }
}
