package io.ogive.internal.mixture;

import io.ogive.Fitting;
import io.ogive.Method;
import io.ogive.internal.algorithm.CompleteData;
import io.ogive.internal.algorithm.Expectation;
import io.ogive.internal.algorithm.Imputation;
import io.ogive.internal.algorithm.Likelihood;
import io.ogive.internal.data.Dataset;
import io.ogive.internal.data.Design;
import io.ogive.internal.data.Panel;
import io.ogive.internal.data.Response;
import io.ogive.internal.inference.Parameterization;
import io.ogive.internal.inference.SampleDesign;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.SingularMatrixException;
import io.ogive.internal.model.PackedData;
import io.ogive.internal.model.PackedProblem;
import io.ogive.internal.model.Problem;
import io.ogive.internal.pass.Layout;
import io.ogive.internal.pass.MembershipPass;
import io.ogive.internal.pass.PanelUnits;
import io.ogive.internal.pass.PassRunner;
import io.ogive.internal.pass.RowModel;
import io.ogive.internal.pass.RowUnits;
import io.ogive.internal.pass.UnitTerms;
import io.ogive.kernel.Backend;
import io.ogive.kernel.BadInputException;
import io.ogive.kernel.internal.Counters;
import io.ogive.kernel.internal.ExactBoxes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Any model on packed rows as one class of a mixture. Its own passes do the work, under the posterior weights. */
final class PackedComponent implements Component {
    private static final int POOLED_STEPS = 5;

    /** The search uses so many rows, and so many units, for each class, where there are over twice as many. */
    private static final int SEARCH_ROWS = 2_000;

    private static final int SEARCH_UNITS = 200;
    private static final int SEARCH_ROWS_PER_PARAMETER = 50;

    private final PackedData data;
    private final Layout layout;
    private final PackedProblem model;
    private final Fitting options;
    private final int common;
    private final PassRunner units;
    private final ClassWeights weights;
    private final double weight;

    PackedComponent(PackedData data, boolean commonVariance, Fitting options) {
        this(data, commonVariance, options, new ClassWeights(data));
    }

    private PackedComponent(PackedData data, boolean commonVariance, Fitting options, ClassWeights weights) {
        this.data = data;
        this.options = options;
        layout = data.layout;
        model = PackedProblem.of(data, options);
        if (options.method() == Method.SEQUENTIAL) {
            model.requireCausalOrder();
        }
        common = commonVariance ? layout.size - layout.linear : 0;
        if (commonVariance && (common == 0 || layout.linear == 0)) {
            throw new BadInputException(data.design(0).name()
                    + (common == 0
                            ? " has no variance for its classes to share"
                            : " has nothing but its variance in which classes could differ"));
        }
        Panel panel = data.dataset.panel();
        units = panel == null ? data.runner : data.over(panel.blocks(data.allocator()));
        weight = panel == null
                ? data.dataset.weight()
                : Arrays.stream(panel.weights()).sum();
        this.weights = weights;
    }

    @Override
    public Parameterization names() {
        return model.parameterization();
    }

    @Override
    public int common() {
        return common;
    }

    @Override
    public int[] factors() {
        return IntStream.range(0, layout.size).map(layout::factor).toArray();
    }

    @Override
    public boolean isFeasible(double[] theta) {
        return model.completeData().isFeasible(theta);
    }

    @Override
    public double[] startAt(double[] values) {
        return model.startAt(values);
    }

    @Override
    public Pooled pooled() {
        CompleteData steps = model.completeData();
        double[] theta = model.start();
        Matrix information = Matrix.identity(layout.size);
        try {
            for (int step = 0; step < POOLED_STEPS; step++) {
                Expectation expectation = steps.expect(theta, Imputation.EXACT);
                information = expectation.information().times(1 / data.dataset.weight());
                double[] next = steps.maximize(expectation, theta);
                theta = isFeasible(next) ? next : theta;
            }
        } catch (SingularMatrixException exactFit) {
            // The search will meet the same boundary, and name it.
            information = Matrix.identity(layout.size);
        }
        List<double[]> shifts = new ArrayList<>();
        List<double[]> scales = new ArrayList<>();
        for (int j = 0; j < layout.equations; j++) {
            Design design = data.design(j);
            if (design.intercept() >= 0) {
                double[] shift =
                        design.internalCoefficients(design.constantMean(design.responseUnit() * layout.sd(theta, j)));
                double[] none = design.internalCoefficients(design.constantMean(0));
                shifts.add(new double[layout.size]);
                for (int c = 0; c < shift.length; c++) {
                    shifts.getLast()[layout.firstCoefficient(j) + c] = shift[c] - none[c];
                }
            }
            if (layout.logSdPosition(j) >= 0 && common == 0) {
                scales.add(Matrix.identity(layout.size).column(layout.logSdPosition(j)));
            }
        }
        return new Pooled(theta, information, shifts, scales);
    }

    @Override
    public Optional<UnaryOperator<double[]>> withoutLevels() {
        UnaryOperator<double[]> filter = change -> {
            double[] kept = change.clone();
            for (int j = 0; j < layout.equations; j++) {
                int first = layout.firstCoefficient(j);
                double[] own =
                        data.design(j).withoutSparse(Arrays.copyOfRange(change, first, first + layout.columns(j)));
                System.arraycopy(own, 0, kept, first, own.length);
            }
            return kept;
        };
        return data.dataset.designs().stream().anyMatch(Design::hasSparse) ? Optional.of(filter) : Optional.empty();
    }

    @Override
    public int capacity() {
        double most = data.dataset.panel() == null
                ? Integer.MAX_VALUE
                : sampleDesign().independent();
        for (int j = 0; j < layout.equations; j++) {
            most = Math.min(most, rows(data.dataset, j) / rowsNeeded(j));
        }
        return (int) most;
    }

    /** The rows that count toward an equation's parameters. Where some show a value, those that show no end do not. */
    private double rows(Dataset view, int equation) {
        Design design = data.design(equation);
        boolean values = design.points() > 0 || design.response().scale() == Response.Scale.DURATION;
        return (values ? view.closedWeight(equation) : view.weight(equation)) / data.unitWeight();
    }

    private int rowsNeeded(int equation) {
        return ROWS_PER_PARAMETER
                * (int) Arrays.stream(factors(), 0, layout.size - common)
                        .filter(j -> j == equation)
                        .count();
    }

    @Override
    public PassRunner units() {
        return units;
    }

    @Override
    public double weight() {
        return weight;
    }

    @Override
    public Likelihood likelihood() {
        return model.likelihood();
    }

    @Override
    public double logJacobian() {
        return model.logJacobian();
    }

    @Override
    public UnitTerms density(double[] theta, boolean withScores) {
        return byUnit(model.rows(theta), withScores);
    }

    @Override
    public UnitTerms conditions(double[] theta) {
        return byUnit(model.factorRows(theta), true);
    }

    private UnitTerms byUnit(RowModel rows, boolean withScores) {
        Panel panel = data.dataset.panel();
        UnitTerms byRow = new RowUnits(rows);
        return panel == null
                ? byRow
                : PanelUnits.summed(byRow, withScores ? layout.size : 0, panel.units(), data.runner);
    }

    @Override
    public Weighing weigh(int classes, Function<MembershipPass.Sink, double[]> eStep) {
        ClassWeights.Filling filling = weights.fill(classes, eStep);
        return new Weighing(
                filling.sums,
                IntStream.range(0, classes)
                        .<Weighted>mapToObj(k -> new View(filling.view(k)))
                        .toList());
    }

    @Override
    public Component forSearching(int classes) {
        Panel panel = data.dataset.panel();
        long rows = data.dataset.rows();
        long wanted = (long) classes * Math.max(SEARCH_ROWS, SEARCH_ROWS_PER_PARAMETER * layout.size);
        if (panel != null) {
            wanted = Math.max(wanted, rows / panel.units() * classes * SEARCH_UNITS);
        }
        return rows <= 2 * wanted ? this : new PackedComponent(data.subsample((int) wanted), common > 0, options);
    }

    @Override
    public long places() {
        Panel panel = data.dataset.panel();
        return panel == null ? data.spec.rows() : panel.units();
    }

    @Override
    public long firstRow(int place) {
        Panel panel = data.dataset.panel();
        return panel == null ? place : panel.firstRows()[place];
    }

    @Override
    public Optional<IntFunction<Component>> reintegrated() {
        boolean simulated =
                data.dataset.patterns().stream().anyMatch(pattern -> pattern.dimensions() > ExactBoxes.LIMIT);
        IntFunction<Component> copies = repeat ->
                new PackedComponent(data, common > 0, options.seed(Counters.key(options.seed(), -1 - repeat)), weights);
        return simulated ? Optional.of(copies) : Optional.empty();
    }

    @Override
    public SampleDesign sampleDesign() {
        SampleDesign rows = model.sampleDesign();
        Panel panel = data.dataset.panel();
        return panel == null
                ? rows
                : new SampleDesign(
                        rows.observations(),
                        rows.samplingWeights(),
                        rows.clusters(),
                        rows.samplingWeights() ? panel.units() : weight);
    }

    @Override
    public Backend backend() {
        return data.backend();
    }

    @Override
    public Optional<Problem> alone() {
        return Optional.of(model);
    }

    private final class View implements Weighted {
        private final PackedData view;

        View(PackedData view) {
            this.view = view;
        }

        @Override
        public Likelihood likelihood() {
            return model.likelihoodOn(view);
        }

        @Override
        public Likelihood factor(int factor) {
            return model.factorOn(view, factor);
        }

        @Override
        public Expectation expect(double[] theta) {
            return model.completeDataOn(view).expect(theta, Imputation.EXACT);
        }

        @Override
        public Optional<String> shortage() {
            return IntStream.range(0, layout.equations)
                    .filter(j -> !(rows(view.dataset, j) >= rowsNeeded(j)))
                    .mapToObj(j -> String.format(
                            Locale.ROOT,
                            "%.1f effective rows that show %s, where its parameters need %d",
                            rows(view.dataset, j),
                            data.design(j).name(),
                            rowsNeeded(j)))
                    .findFirst();
        }
    }
}
