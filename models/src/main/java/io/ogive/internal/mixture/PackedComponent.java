package io.ogive.internal.mixture;

import io.ogive.Fitting;
import io.ogive.Method;
import io.ogive.internal.data.Panel;
import io.ogive.internal.inference.SampleDesign;
import io.ogive.internal.model.PackedProblem;
import io.ogive.internal.model.Problem;
import io.ogive.internal.optimize.Expectation;
import io.ogive.internal.optimize.Imputation;
import io.ogive.internal.optimize.Likelihood;
import io.ogive.internal.pass.Layout;
import io.ogive.internal.pass.MembershipPass;
import io.ogive.internal.pass.PackedData;
import io.ogive.internal.pass.PanelUnits;
import io.ogive.internal.pass.RowModel;
import io.ogive.internal.pass.RowUnits;
import io.ogive.internal.pass.UnitTerms;
import io.ogive.kernel.BadInputException;
import io.ogive.kernel.internal.scalar.Counters;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Any model on packed rows as one class of a mixture. Its own passes do the work, under the posterior weights. */
final class PackedComponent implements Component {

    /** The search uses so many rows, and so many units, for each class, where there are over twice as many. */
    private static final int SEARCH_ROWS = 2_000;

    private static final int SEARCH_UNITS = 200;
    private static final int SEARCH_ROWS_PER_PARAMETER = 50;

    private final PackedData data;
    private final Layout layout;
    private final PackedProblem model;
    private final Fitting options;
    private final boolean commonVariance;
    private final Parameters parameters;
    private final MinimumClassSize minimumSize;
    private final Units units;
    private final ClassWeights weights;

    PackedComponent(PackedData data, boolean commonVariance, Fitting options) {
        this(data, commonVariance, options, new ClassWeights(data));
    }

    private PackedComponent(PackedData data, boolean commonVariance, Fitting options, ClassWeights weights) {
        this.data = data;
        this.commonVariance = commonVariance;
        this.options = options;
        layout = data.layout;
        model = PackedProblem.of(data, options);
        if (options.method() == Method.SEQUENTIAL) {
            model.requireCausalOrder();
        }
        int common = commonVariance ? layout.size - layout.linear : 0;
        if (commonVariance && (common == 0 || layout.linear == 0)) {
            throw new BadInputException(data.design(0).name()
                    + (common == 0
                            ? " has no variance for its classes to share"
                            : " has nothing but its variance in which classes could differ"));
        }
        minimumSize = new MinimumClassSize(data, common);
        parameters = new Parameters(
                model.parameterization(),
                common,
                IntStream.range(0, layout.size).map(layout::factor).toArray());
        units = unitsOf(data, model);
        this.weights = weights;
    }

    private static Units unitsOf(PackedData data, PackedProblem model) {
        SampleDesign rows = model.sampleDesign();
        Panel panel = data.dataset.panel();
        if (panel == null) {
            return new Units(
                    data.runner,
                    data.dataset.weight(),
                    rows,
                    data.spec.rows(),
                    row -> row,
                    model.logJacobian(),
                    data.backend());
        }
        double weight = Arrays.stream(panel.weights()).sum();
        SampleDesign design = new SampleDesign(
                rows.observations(),
                rows.samplingWeights(),
                rows.clusters(),
                rows.samplingWeights() ? panel.units() : weight);
        return new Units(
                data.over(panel.blocks(data.allocator())),
                weight,
                design,
                panel.units(),
                unit -> panel.firstRows()[unit],
                model.logJacobian(),
                data.backend());
    }

    @Override
    public Parameters parameters() {
        return parameters;
    }

    @Override
    public Units units() {
        return units;
    }

    @Override
    public boolean isFeasible(double[] theta) {
        return model.emSteps().isFeasible(theta);
    }

    @Override
    public double[] startAt(double[] values) {
        return model.startAt(values);
    }

    @Override
    public Pooled pooled() {
        return PooledFit.pooled(model, commonVariance);
    }

    @Override
    public Optional<UnaryOperator<double[]>> withoutLevels() {
        return PooledFit.withoutLevels(data);
    }

    @Override
    public int capacity() {
        double most = data.dataset.panel() == null
                ? Integer.MAX_VALUE
                : units.design().independent();
        return (int) Math.min(most, minimumSize.classes());
    }

    @Override
    public Likelihood likelihood() {
        return model.likelihood();
    }

    @Override
    public UnitTerms density(double[] theta, boolean withScores) {
        return byUnit(model.rows(theta), withScores);
    }

    @Override
    public UnitTerms conditions(double[] theta) {
        return byUnit(model.factorRows(theta), true);
    }

    @Override
    public boolean conditionsAreScores() {
        return Arrays.stream(parameters.factors()).distinct().count() == 1;
    }

    private UnitTerms byUnit(RowModel rows, boolean withScores) {
        Panel panel = data.dataset.panel();
        UnitTerms byRow = new RowUnits(rows);
        return panel == null
                ? byRow
                : PanelUnits.summed(byRow, withScores ? layout.size : 0, panel.units(), data.runner);
    }

    @Override
    public Responsibilities responsibilities(int classes, Function<MembershipPass.Sink, double[]> eStep) {
        ClassWeights.Filling filling = weights.fill(classes, eStep);
        return new Responsibilities(
                filling.sums,
                IntStream.range(0, classes)
                        .<Weighted>mapToObj(k -> new View(filling.view(k)))
                        .toList(),
                Optional.empty());
    }

    @Override
    public Component forSearching(int classes) {
        Panel panel = data.dataset.panel();
        long rows = data.dataset.rows();
        long wanted = (long) classes * Math.max(SEARCH_ROWS, SEARCH_ROWS_PER_PARAMETER * layout.size);
        if (panel != null) {
            wanted = Math.max(wanted, rows / panel.units() * classes * SEARCH_UNITS);
        }
        return rows <= 2 * wanted ? this : new PackedComponent(data.subsample((int) wanted), commonVariance, options);
    }

    @Override
    public Optional<IntFunction<Component>> reintegrated() {
        IntFunction<Component> copies = repeat -> new PackedComponent(
                data, commonVariance, options.seed(Counters.key(options.seed(), -1 - repeat)), weights);
        return data.dataset.needsLattice() ? Optional.of(copies) : Optional.empty();
    }

    @Override
    public Optional<Problem> withoutClasses() {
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
            return minimumSize.shortage(view.dataset);
        }
    }
}
