package io.ogive.internal.loglinear;

import io.ogive.Column;
import io.ogive.EquationSummary;
import io.ogive.RowSource;
import io.ogive.Warning;
import io.ogive.internal.inference.Parameterization;
import io.ogive.internal.inference.SampleDesign;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.model.Problem;
import io.ogive.internal.optimize.CompleteData;
import io.ogive.internal.optimize.Likelihood;
import io.ogive.internal.plan.ParameterId;
import io.ogive.internal.plan.Warnings;
import io.ogive.kernel.Backend;
import io.ogive.kernel.Kernel;
import io.ogive.kernel.internal.simd.Machine;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** A log-linear model with its counts. The internal θ is the reported coefficients. */
public final class TableProblem implements Problem {
    /** The delta method holds a covariance for each pair of cells. */
    private static final int MOST_REPORTED_CELLS = 2_048;

    private final Contrasts model;
    private final Counts counts;
    private final ProportionalFitting steps;
    private final TableLikelihood likelihood;
    private final Parameterization coefficients;

    public TableProblem(
            String name, Column column, List<TableFactor> factors, List<List<String>> terms, RowSource source) {
        model = new Contrasts(factors, HierarchicalTerms.resolve(factors, terms));
        List<ParameterId> ids = TableCoefficients.ids(name, model);
        counts = new Counts(name, column, model, source);
        coefficients = new TableCoefficients(ids, model, counts);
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
        return coefficients;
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
        return Vectors.zeroForNaN(values);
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
    public List<Warning> warnings() {
        List<Warning> warnings = new ArrayList<>();
        double[] possible = counts.completed(model.probabilities(start()));
        for (Margin margin : model.maximal) {
            double[] sums = margin.sum(possible);
            int[] empty = IntStream.range(0, margin.size)
                    .filter(index -> sums[index] == 0)
                    .toArray();
            if (empty.length > 0) {
                warnings.add(Warnings.of(
                        Warning.Code.EMPTY_MARGIN,
                        "no case has " + margin.label(empty[0])
                                + (empty.length > 1
                                        ? ", and " + (empty.length - 1) + " more of that margin's counts are zero"
                                        : "")
                                + ", so the likelihood has no finite maximum; merge levels or drop the term"));
            }
        }
        if (model.table.size > MOST_REPORTED_CELLS) {
            warnings.add(Warnings.of(
                    Warning.Code.OTHER,
                    "cell probabilities are reported only for tables of up to " + MOST_REPORTED_CELLS + " cells"));
        }
        return warnings;
    }

    @Override
    public Backend backend() {
        return Machine.of(Kernel.SCALAR, false).describe();
    }
}
