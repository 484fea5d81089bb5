package io.ogive.internal.mixture;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import io.ogive.ClassModel;
import io.ogive.internal.data.Dataset;
import io.ogive.internal.data.Panel;
import io.ogive.internal.data.Weights;
import io.ogive.internal.inference.IdentityParameterization;
import io.ogive.internal.inference.SampleDesign;
import io.ogive.internal.levels.Clusters;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.optimize.Curvature;
import io.ogive.internal.optimize.Likelihood;
import io.ogive.internal.optimize.Quadratic;
import io.ogive.internal.pass.LocalRunner;
import io.ogive.internal.pass.MembershipPass;
import io.ogive.internal.pass.PanelUnits;
import io.ogive.internal.pass.PassRunner;
import io.ogive.internal.pass.UnitTerms;
import io.ogive.kernel.Kernel;
import io.ogive.kernel.internal.simd.Machine;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;

/** A user's own model as one class of a mixture. Its units' terms go into tables, which the shared passes read. */
final class UserComponent implements Component {
    private final UserDensity density;

    private final Parameters parameters;
    private final Units units;
    private final WeightedUserModel whole;

    UserComponent(ClassModel model, SegmentAllocator allocator) {
        density = new UserDensity(model);
        parameters = new Parameters(
                IdentityParameterization.named(model.names(), density.scales), model.common(), density.factors);
        Panel panel = Panel.of(density.units);
        Weights weights = new Weights(density.units, density.units, true);
        Dataset data = new Dataset(
                List.of(), List.of(), List.of(), panel.blocks(allocator), weights, Clusters.NONE, null, null);
        Machine machine = Machine.of(Kernel.SCALAR, false);
        PassRunner runner = new LocalRunner(data, machine, allocator, 1);
        units = new Units(
                runner,
                density.units,
                SampleDesign.of(density.units),
                density.units,
                unit -> unit,
                0,
                machine.describe());
        whole = weighted(panel.weights());
    }

    private WeightedUserModel weighted(double[] weights) {
        return new WeightedUserModel(
                density, weights, ROWS_PER_PARAMETER * (density.size - parameters.common()), UserDensity.ALL);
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
        return density.isFeasible(theta);
    }

    @Override
    public double[] startAt(double[] values) {
        return Vectors.zeroForNaN(values);
    }

    @Override
    public Pooled pooled() {
        double[] theta = Quadratic.approach(whole, density.start, WeightedUserModel.MOST_STEPS);
        Matrix information = whole.evaluate(theta, Curvature.OBSERVED).information();
        return new Pooled(theta, information.times(1.0 / density.units), List.of(), List.of());
    }

    @Override
    public int capacity() {
        return density.units / whole.unitsNeeded();
    }

    @Override
    public Likelihood likelihood() {
        return whole;
    }

    @Override
    public UnitTerms density(double[] theta, boolean withScores) {
        return table(theta, withScores ? density.size : 0, p -> density.scores(UserDensity.ALL, theta, p));
    }

    @Override
    public UnitTerms conditions(double[] theta) {
        if (density.hasMoments()) {
            double[][] moments = density.moments(theta);
            return table(theta, density.size, p -> moments[p]);
        }
        return table(theta, density.size, p -> density.scores(density.factors[p], theta, p));
    }

    @Override
    public boolean conditionsAreScores() {
        return !density.hasMoments()
                && Arrays.stream(density.factors).distinct().count() == 1;
    }

    private UnitTerms table(double[] theta, int columns, IntFunction<double[]> column) {
        double[] table = Arrays.copyOf(
                density.logDensities(UserDensity.ALL, theta), Math.multiplyExact(columns + 1, density.units));
        for (int p = 0; p < columns; p++) {
            System.arraycopy(column.apply(p), 0, table, (p + 1) * density.units, density.units);
        }
        return new PanelUnits(table, density.units);
    }

    @Override
    public Responsibilities responsibilities(int classes, Function<MembershipPass.Sink, double[]> eStep) {
        double[][] probabilities = new double[classes][density.units];
        double[] sums = eStep.apply((block, type, column, _) ->
                MemorySegment.copy(column, JAVA_DOUBLE, 0, probabilities[type], Panel.first(block), block.rows));
        List<WeightedUserModel> weighted =
                Arrays.stream(probabilities).map(this::weighted).toList();
        return new Responsibilities(
                sums,
                List.copyOf(weighted),
                density.hasMoments() ? Optional.of(new MomentStep(weighted)) : Optional.empty());
    }
}
