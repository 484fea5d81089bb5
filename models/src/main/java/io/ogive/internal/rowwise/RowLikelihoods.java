package io.ogive.internal.rowwise;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import io.ogive.Fitting;
import io.ogive.Model;
import io.ogive.MultinomialProbit;
import io.ogive.internal.data.Block;
import io.ogive.internal.data.ChoiceEquations;
import io.ogive.internal.data.ChoiceSpec;
import io.ogive.internal.data.ModelSpec;
import io.ogive.internal.data.SharedSpec;
import io.ogive.internal.family.Cell;
import io.ogive.internal.family.RowTerms;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.model.ModelPlan;
import io.ogive.internal.pass.PackedData;
import io.ogive.internal.pass.Pass;
import io.ogive.internal.pass.RowModel;
import io.ogive.internal.pass.Workspace;
import io.ogive.internal.plan.ParameterId;
import io.ogive.internal.shard.SpecAccess;
import io.ogive.kernel.BadInputException;
import io.ogive.kernel.internal.normal.ExactBoxes;
import io.ogive.kernel.internal.scalar.Counters;
import io.ogive.kernel.internal.simd.Columns;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Each row's log-likelihood and scores, at any values of the reported parameters and in the order of the data. The rows are
 * packed once, and one thread may then ask many times. A case of a choice stands at its first row. Close it to free the rows.
 */
public final class RowLikelihoods implements AutoCloseable {
    private final PackedData data;
    private final ModelPlan plan;
    private final int rows;

    /** From a packed row's index to its place in the data. */
    private final IntUnaryOperator place;

    private final List<String> names;

    /** For each of the names, its position among the model's parameters. */
    private final int[] positions;

    private RowLikelihoods(
            ModelSpec spec,
            @Nullable SharedSpec shared,
            long rows,
            IntUnaryOperator place,
            List<String> names,
            Fitting options,
            double passes) {
        if (spec.isGrouped()) {
            throw new BadInputException("a row has no likelihood of its own under random or absorbed effects");
        }
        this.rows = Math.toIntExact(rows);
        this.place = place;
        this.names = List.copyOf(names);
        data = PackedData.open(
                new ModelSpec(spec.equations(), spec.weights(), spec.samplingWeights(), null, spec.source()),
                options,
                passes);
        try {
            if (data.dataset.needsLattice()) {
                throw new BadInputException("a row's likelihood is exact with up to " + ExactBoxes.LIMIT
                        + " censored or discrete values, or one more alternative, but some row has "
                        + data.dataset.widestBox());
            }
            plan = ModelPlan.of(data, shared, options);
            positions = positions(plan.problem().parameterization().ids());
        } catch (RuntimeException | Error failure) {
            data.close();
            throw failure;
        }
    }

    /**
     * Packs the rows of a model, whose constraints play no part.
     *
     * @param names the parameters whose values will be given. Any other coefficient is zero
     * @param options of which the threads, kernel and memory count
     * @param passes about how many times it will be asked
     * @throws BadInputException where rows are not independent, or their likelihood is simulated
     */
    public static RowLikelihoods of(Model model, List<String> names, Fitting options, double passes) {
        ModelSpec spec = SpecAccess.of(model);
        return new RowLikelihoods(spec, null, spec.rows(), row -> row, names, options, passes);
    }

    /** The same for a choice. */
    public static RowLikelihoods of(MultinomialProbit model, List<String> names, Fitting options, double passes) {
        ChoiceSpec spec = SpecAccess.of(model);
        long rows = spec.size();
        int[] firstRows = ChoiceEquations.firstRows(spec);
        SharedSpec shared = ChoiceEquations.of(spec);
        return new RowLikelihoods(shared.model(), shared, rows, c -> firstRows[c], names, options, passes);
    }

    private int[] positions(List<ParameterId> ids) {
        List<String> own = ids.stream().map(ParameterId::name).toList();
        for (String name : names) {
            if (!own.contains(name)) {
                throw new BadInputException(
                        "the likelihood of these rows has no parameter " + name + ": the data or the model differ");
            }
        }
        for (ParameterId id : ids) {
            boolean regressor = id instanceof ParameterId.Coefficient || id instanceof ParameterId.ScaleCoefficient;
            if (!regressor && !names.contains(id.name())) {
                throw new BadInputException("the likelihood of these rows needs a value for " + id.name());
            }
        }
        return names.stream().mapToInt(own::indexOf).toArray();
    }

    /** The rows of the data, used or not. */
    public int rows() {
        return rows;
    }

    /** Each row's weight, which is 1 if the model has none; NaN where the row is not used. */
    public double[] weights() {
        double[] weights = unused();
        data.runner.run(Pass.of(1, (block, w, _) -> scatter(block, w.weighted(block, w.ones), 0, weights)));
        return weights;
    }

    /** Each row's log-likelihood in the data's units, not times its weight; NaN where the row is not used. */
    public double[] logLikelihoods(double[] values) {
        RowModel model = plan.packed().rows(plan.expanded(point(values)));
        double[] logs = unused();
        data.runner.run(
                Pass.of(1, (block, w, _) -> scatter(block, model.logLikelihoods(block, w), logJacobian(block), logs)));
        return logs;
    }

    /** Takes one row at many points. Several threads may call it at once, each with other rows. */
    public interface AtPoints {
        /**
         * Takes a row by its place in the data.
         *
         * @param densities the number of the row's responses that have a density, and not a probability
         * @param logLikelihoods by point, which it may overwrite
         */
        void accept(int row, int densities, double[] logLikelihoods);
    }

    /** The {@link #logLikelihoods} of each used row at many points. A thread holds those of only one block. */
    public void forEachRow(double[][] points, AtPoints action) {
        List<RowModel> models = Arrays.stream(points)
                .map(values -> plan.packed().rows(plan.expanded(point(values))))
                .toList();
        data.runner.run(Pass.costly(1, (block, w, _) -> {
            double[][] logs = new double[block.rows][points.length];
            double shift = logJacobian(block);
            for (int s = 0; s < points.length; s++) {
                w.checkCancelled();
                w.clear();
                MemorySegment column = models.get(s).logLikelihoods(block, w);
                for (int row = 0; row < block.rows; row++) {
                    logs[row][s] = Columns.get(column, row) + shift;
                }
            }
            int densities = (int) IntStream.range(0, data.layout.equations)
                    .filter(j -> block.pattern.cell(j) == Cell.POINT)
                    .count();
            for (int row = 0; row < block.rows; row++) {
                action.accept(placeOf(block, row), densities, logs[row]);
            }
        }));
    }

    /** By parameter and row, the derivative of the row's log-likelihood times its weight; NaN where the row is not used. */
    public double[][] scores(double[] values) {
        double[] free = point(values);
        RowModel model = plan.packed().rows(plan.expanded(free));
        int size = data.layout.size;
        // With θ = Tφ and the reported values' Jacobian J by φ, a row of scores by θ becomes one by the values through
        // TJ⁻¹.
        Matrix chain = plan.sharing()
                .byFree(Matrix.identity(size))
                .times(plan.problem().parameterization().jacobian(free).solve(Matrix.identity(free.length)))
                .select(Vectors.range(0, size), positions);
        double[][] scores = new double[positions.length][];
        Arrays.setAll(scores, _ -> unused());
        data.runner.run(Pass.of(1, (block, w, _) -> {
            Matrix reported = internalScores(model, block, w).times(chain);
            for (int row = 0; row < block.rows; row++) {
                int at = placeOf(block, row);
                for (int p = 0; p < scores.length; p++) {
                    scores[p][at] = reported.get(row, p);
                }
            }
        }));
        return scores;
    }

    private Matrix internalScores(RowModel model, Block block, Workspace w) {
        model.differentiate(block, false, w);
        Matrix scores = new Matrix(block.rows, data.layout.size);
        RowTerms terms = w.terms;
        for (int index = 0; index < terms.count; index++) {
            MemorySegment score = w.weighted(block, terms.score[index]);
            int term = terms.term[index];
            int columns = term == RowTerms.SCALAR ? 1 : data.layout.columns(term);
            MemorySegment x = term == RowTerms.SCALAR ? w.ones : block.regressors(term);
            for (int c = 0; c < columns; c++) {
                for (int row = 0; row < block.rows; row++) {
                    scores.add(
                            row,
                            terms.position[index] + c,
                            Columns.get(score, row) * Columns.get(x, (long) c * block.stride + row));
                }
            }
        }
        return scores;
    }

    private double[] point(double[] values) {
        if (values.length != positions.length) {
            throw new IllegalArgumentException(values.length + " values for " + positions.length + " parameters");
        }
        double[] all = new double[plan.problem().parameterization().entries().size()];
        for (int p = 0; p < positions.length; p++) {
            all[positions[p]] = values[p];
        }
        double[] free = plan.problem().startAt(all);
        if (!Vectors.isFinite(values)
                || !Vectors.isFinite(free)
                || !plan.problem().isFeasible(free)) {
            throw new BadInputException("the rows have no likelihood at values outside the parameters' bounds");
        }
        return free;
    }

    /** A density in internal units is one in the data's, times the unit of each value that the row shows. */
    private double logJacobian(Block block) {
        double sum = 0;
        for (int j = 0; j < data.layout.equations; j++) {
            if (block.pattern.cell(j) == Cell.POINT) {
                sum -= StrictMath.log(data.design(j).responseUnit());
            }
        }
        return sum;
    }

    private void scatter(Block block, MemorySegment column, double shift, double[] into) {
        for (int row = 0; row < block.rows; row++) {
            into[placeOf(block, row)] = Columns.get(column, row) + shift;
        }
    }

    private int placeOf(Block block, int row) {
        return place.applyAsInt((int) Counters.row(block.tags.getAtIndex(JAVA_LONG, row)));
    }

    private double[] unused() {
        double[] values = new double[rows];
        Arrays.fill(values, Double.NaN);
        return values;
    }

    @Override
    public void close() {
        data.close();
    }
}
