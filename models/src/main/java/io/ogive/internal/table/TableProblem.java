package io.ogive.internal.table;

import io.ogive.Column;
import io.ogive.EquationSummary;
import io.ogive.RowSource;
import io.ogive.internal.algorithm.CompleteData;
import io.ogive.internal.algorithm.Likelihood;
import io.ogive.internal.inference.Parameterization;
import io.ogive.internal.inference.SampleDesign;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.model.Problem;
import io.ogive.kernel.Backend;
import io.ogive.kernel.BadInputException;
import io.ogive.kernel.Kernel;
import io.ogive.kernel.internal.Machine;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** A log-linear model with its counts. The internal θ is the reported coefficients. */
public final class TableProblem implements Problem, Parameterization {
    /** The delta method holds a covariance for each pair of cells. */
    private static final int MOST_REPORTED_CELLS = 2_048;

    /** A fitted margin that holds less than this share of the smallest count is on its way to zero. */
    private static final double VANISHED = 1e-6;

    private final Contrasts model;
    private final Counts counts;
    private final ProportionalFitting steps;
    private final TableLikelihood likelihood;
    private final List<Entry> entries = new ArrayList<>();

    public TableProblem(String name, Column column, List<Factor> factors, List<List<String>> terms, RowSource source) {
        model = new Contrasts(factors, Terms.resolve(factors, terms));
        for (int j = 0; j < model.size(); j++) {
            Entry entry = new Entry(name + "~" + model.name(j), Range.REAL, 1, false);
            if (entries.contains(entry)) {
                throw new BadInputException("two coefficients would be named " + entry.name() + "; rename a factor");
            }
            entries.add(entry);
        }
        counts = new Counts(name, column, model, source);
        steps = new ProportionalFitting(model, counts);
        likelihood = new TableLikelihood(model, counts);
    }

    @Override
    public CompleteData completeData() {
        return steps;
    }

    @Override
    public Likelihood likelihood() {
        return likelihood;
    }

    @Override
    public Parameterization parameterization() {
        return this;
    }

    @Override
    public Optional<Parameterization> derived() {
        return model.table.size > MOST_REPORTED_CELLS ? Optional.empty() : Optional.of(new CellProbabilities(model));
    }

    /** Equal probabilities. */
    @Override
    public double[] start() {
        return new double[model.size()];
    }

    @Override
    public double[] startAt(double[] values) {
        return Arrays.stream(values)
                .map(value -> Double.isNaN(value) ? 0 : value)
                .toArray();
    }

    @Override
    public SampleDesign sampleDesign() {
        return SampleDesign.of(counts.total);
    }

    @Override
    public List<EquationSummary> equations() {
        return List.of(counts.summary());
    }

    @Override
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        double[] possible = counts.completed(model.probabilities(start()));
        for (Margin margin : model.maximal) {
            double[] sums = margin.sum(possible);
            int[] empty = IntStream.range(0, margin.size)
                    .filter(place -> sums[place] == 0)
                    .toArray();
            if (empty.length > 0) {
                warnings.add("no case has " + margin.label(empty[0])
                        + (empty.length > 1
                                ? ", and " + (empty.length - 1) + " more of that margin's counts are zero"
                                : "")
                        + ", so the likelihood has no finite maximum; merge levels or drop the term");
            }
        }
        if (model.table.size > MOST_REPORTED_CELLS) {
            warnings.add("cell probabilities are reported only for tables of up to " + MOST_REPORTED_CELLS + " cells");
        }
        return warnings;
    }

    @Override
    public Backend backend() {
        return Machine.of(Kernel.SCALAR, false).describe();
    }

    @Override
    public List<Entry> entries() {
        return entries;
    }

    @Override
    public double[] values(double[] theta) {
        return theta.clone();
    }

    @Override
    public Matrix jacobian(double[] theta) {
        return Matrix.identity(theta.length);
    }

    /** With sum contrasts, one vanishing place of a margin takes every coefficient inside that margin to infinity. */
    @Override
    public List<Integer> atEdge(double[] theta) {
        double[] p = model.probabilities(theta);
        double least = VANISHED * counts.smallest / counts.total;
        return model.maximal.stream()
                .filter(margin -> Arrays.stream(margin.sum(p)).anyMatch(sum -> sum < least))
                .flatMap(margin -> Arrays.stream(model.inside(margin)).boxed())
                .distinct()
                .toList();
    }
}
