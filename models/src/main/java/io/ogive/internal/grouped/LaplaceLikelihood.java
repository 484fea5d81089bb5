package io.ogive.internal.grouped;

import io.ogive.LevelEffects;
import io.ogive.Warning;
import io.ogive.internal.data.Block;
import io.ogive.internal.family.Cell;
import io.ogive.internal.family.RowTerms;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.SingularMatrixException;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.model.PackedProblem;
import io.ogive.internal.optimize.Curvature;
import io.ogive.internal.optimize.Evaluation;
import io.ogive.internal.pass.DerivativePass;
import io.ogive.internal.pass.Pass;
import io.ogive.internal.pass.RowModel;
import io.ogive.internal.pass.Workspace;
import io.ogive.internal.plan.Warnings;
import io.ogive.kernel.BadInputException;
import io.ogive.kernel.internal.simd.Columns;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * Laplace's approximation for a single equation with any random effects: Σ log f(y | û) - |û|²/2 - (log det H)/2 at their joint
 * mode û (Raudenbush, Yang and Yosef 2000). It is exact for a linear equation.
 *
 * <p>The score follows the mode and the rows' information W as they move with θ. Each row has the leverage h = l'H⁻¹l, and pulls on its linear
 * predictor η by g = -(h/2) ∂W/∂η. With v = H⁻¹L'g, a change of θ that changes L's - u by d then adds v'd.
 */
final class LaplaceLikelihood extends IntegratedLikelihood {
    /** In standard deviations of the error. Third derivatives are central differences of the families' second ones. */
    private static final double INDEX_STEP = 3e-4;

    /** A level with fewer rows than this, or with all of them on one side, has an effect that is far from normal. */
    private static final int FEW_ROWS = 10;

    private static final double NOTABLE_SHARE = 0.2;

    private final EffectMode mode;

    /** By entry and row, H⁻¹l. */
    private final double[][] solved;

    private double[] lastPoint = new double[0];
    private Evaluation last = Evaluation.INFEASIBLE;
    private double[] hessianPoint = new double[0];
    private Matrix hessian = new Matrix(0, 0);

    LaplaceLikelihood(RandomDesign design, PackedProblem pooled) {
        super(design, pooled);
        String effects = design.factors().size() > 1 ? "crossed or deeply nested factors" : "so many random effects";
        if (data.layout.equations > 1) {
            throw new BadInputException("a fit of a system takes up to " + Hierarchy.MOST_DIMENSIONS
                    + " random effects a row, of one factor or of two nested ones; sample takes " + effects);
        }
        if (data.spec.samplingWeights() || data.dataset.clusters().cells() > 0) {
            throw new BadInputException("with " + effects
                    + ", the likelihood has no scores by group, so neither clusters nor sampling weights apply");
        }
        mode = new EffectMode(design);
        solved = new double[mode.loadings.values.length][design.rows().numbers()];
    }

    @Override
    public Evaluation evaluate(double[] theta, Curvature curvature) {
        Evaluation at = at(theta);
        return new Evaluation(
                at.logLikelihood, at.score, () -> curvature == Curvature.OBSERVED ? observed(theta) : average(theta));
    }

    /** With many rows it takes forward differences, which cost half as much and have five digits. */
    private Matrix observed(double[] theta) {
        if (hessianPoint.length == 0 || Vectors.maxAbs(Vectors.minus(theta, hessianPoint)) > 1e-5) {
            hessianPoint = theta.clone();
            hessian = data.dataset.rows() < MANY_ROWS
                    ? differenced(this::at, theta, null, 1e-4)
                    : differenced(this::at, theta, at(theta).score, 1e-5);
        }
        return hessian;
    }

    /** It leaves the mode and its precision at the point. */
    private Evaluation at(double[] theta) {
        if (!Arrays.equals(theta, lastPoint)) {
            lastPoint = theta.clone();
            try {
                last = isFeasible(theta) ? run(theta) : Evaluation.INFEASIBLE;
            } catch (SingularMatrixException singular) {
                last = Evaluation.INFEASIBLE;
            }
        }
        return last;
    }

    private Evaluation run(double[] theta) {
        RowModel model = pooled.rows(design.pooled(theta));
        double height = mode.find(theta, model);
        if (Double.isNaN(height)) {
            return Evaluation.INFEASIBLE;
        }
        mode.precision.solveRows(solved);
        DerivativePass products = new DerivativePass(model, Curvature.NONE);
        double step = INDEX_STEP * data.layout.sd(design.pooled(theta), 0);
        double[] pulls = new double[mode.scores.length];
        double[] score = data.runner.run(Pass.of(
                theta.length, (block, w, sums) -> addLeverageTerms(model, products, step, block, w, pulls, sums)));
        double[] v = mode.precision.solve(mode.loadings.transposeTimes(pulls));
        double[] rest = data.runner.run(
                Pass.of(theta.length, (block, w, sums) -> addModeTerms(model, products, v, pulls, block, w, sums)));
        return new Evaluation(
                height - 0.5 * mode.precision.logDeterminant() + pooled.logJacobian(),
                Vectors.plus(score, 1, rest),
                new Matrix(0, 0));
    }

    /** Adds -(h/2) ∂W/∂θ at a fixed û, where ∂W/∂θ is the slope in η of the information between η and θ. Fills g. */
    private void addLeverageTerms(
            RowModel model,
            DerivativePass products,
            double step,
            Block block,
            Workspace w,
            double[] pulls,
            double[] sums) {
        int n = block.rows;
        int first = mode.enter(block, mode.effects, w);
        MemorySegment centre = Objects.requireNonNull(w.shifts[0]);
        MemorySegment leverages = w.weighted(block, leverages(first, n, w));
        MemorySegment pull = w.constant(0, n);
        for (double side : new double[] {-1, 1}) {
            w.shifts[0] = w.affine(1, centre, side * step, n);
            model.differentiate(block, true, w);
            for (int index = 0; index < w.terms.count; index++) {
                MemorySegment term = w.multiply(-side / (4 * step), leverages, w.terms.information[0][index], 0, n);
                products.addProducts(block, index, term, w, sums, 0);
                w.accumulate(index == 0 ? 1 : 0, term, pull, n);
            }
        }
        Workspace.read(pull, pulls, first, n);
    }

    private MemorySegment leverages(int first, int n, Workspace w) {
        Arrays.fill(w.values, 0);
        for (int e = 0; e < solved.length; e++) {
            double[] loadings = mode.loadings.values[e];
            for (int i = 0; i < n; i++) {
                w.values[i] += loadings[first + i] * solved[e][first + i];
            }
        }
        return w.copyOfValues(n);
    }

    /** Adds the score at a fixed û, and what the mode's move adds. For λ in row a and column b, that is z_a((s + g - WLv)û_b + sv_b - W(H⁻¹l)_b). */
    private void addModeTerms(
            RowModel model,
            DerivativePass products,
            double[] v,
            double[] pulls,
            Block block,
            Workspace w,
            double[] sums) {
        int n = block.rows;
        int first = mode.enter(block, mode.effects, w);
        MemorySegment move = mode.loadings.times(v, first, n, w);
        model.differentiate(block, true, w);
        double[] byIndex = new double[n];
        for (int index = 0; index < w.terms.count; index++) {
            MemorySegment term =
                    w.weighted(block, w.multiplyAdd(-1, move, w.terms.information[0][index], w.terms.score[index], n));
            products.addProducts(block, index, term, w, sums, 0);
            if (index == 0) {
                Workspace.read(term, byIndex, 0, n);
            }
        }
        for (int f = 0; f < mode.loadings.factors.size(); f++) {
            for (RandomFactor.Element element : mode.loadings.factors.get(f).elements) {
                sums[element.position()] += byElement(f, element, v, pulls, byIndex, first);
            }
        }
    }

    private double byElement(
            int f, RandomFactor.Element element, double[] v, double[] pulls, double[] byIndex, int first) {
        RandomFactor factor = mode.loadings.factors.get(f);
        int entry = mode.loadings.firstEntry[f] + element.column();
        int[] positions = mode.loadings.positions[entry];
        double sum = 0;
        for (int row = first; row < first + byIndex.length; row++) {
            sum += factor.value(element.row(), row)
                    * ((byIndex[row - first] + pulls[row]) * mode.effects[positions[row]]
                            + mode.scores[row] * v[positions[row]]
                            - mode.information[row] * solved[entry][row]);
        }
        return sum;
    }

    /**
     * The information of θ with the effects profiled out, where each λ is the coefficient of zû. For the λ, twice that is the average
     * information of Gilmour, Thompson and Cullis (1995). It costs one pass, and starts the search.
     */
    private Matrix average(double[] theta) {
        at(theta);
        int size = theta.length;
        int effects = mode.effects.length;
        RowModel model = pooled.rows(design.pooled(theta));
        DerivativePass pooledPass = new DerivativePass(model, Curvature.OBSERVED);
        int matrix = pooledPass.size();
        int cross = matrix + size * size;
        double[] sums =
                data.runner.run(Pass.of(Math.addExact(cross, Math.multiplyExact(size, effects)), (block, w, into) -> {
                    int first = mode.enter(block, mode.effects, w);
                    model.differentiate(block, true, w);
                    pooledPass.addObserved(block, block.weights, w, into);
                    MemorySegment[] withIndex = new MemorySegment[size];
                    for (int index = 0; index < w.terms.count; index++) {
                        int term = w.terms.term[index];
                        MemorySegment own = w.weighted(block, w.terms.information[0][index]);
                        for (int c = 0; c < (term == RowTerms.SCALAR ? 1 : data.layout.columns(term)); c++) {
                            withIndex[w.terms.position[index] + c] = term == RowTerms.SCALAR
                                    ? own
                                    : w.multiply(
                                            1,
                                            own,
                                            Columns.slice(block.regressors(term), block.stride, c, 1),
                                            0,
                                            block.rows);
                        }
                    }
                    addElements(block, first, withIndex, w, into, matrix);
                    for (int p = 0; p < size; p++) {
                        if (withIndex[p] != null) {
                            Workspace.read(withIndex[p], w.values, 0, block.rows);
                            mode.loadings.addTransposeTimes(w.values, 0, first, block.rows, into, cross + p * effects);
                        }
                    }
                }));
        Matrix information = Matrix.copyOf(size, size, sums, matrix);
        information.addLeading(pooledPass.information(sums));
        Matrix withEffects = Matrix.copyOf(effects, size, sums, cross);
        for (int q = 0; q < size; q++) {
            double[] through = mode.precision.solve(withEffects.column(q));
            for (int p = 0; p <= q; p++) {
                information.add(p, q, -Vectors.dot(withEffects.column(p), through));
            }
        }
        double[] scales = new double[size];
        Arrays.setAll(scales, p -> p < data.layout.size ? 1 : Math.sqrt(2));
        return information.mirrorUpper().scaled(scales);
    }

    /** Adds each λ's column to those of the information between η and a parameter, and its products with all of them to a matrix. */
    private void addElements(
            Block block, int first, MemorySegment[] withIndex, Workspace w, double[] sums, int matrix) {
        int n = block.rows;
        MemorySegment weights = w.weighted(block, w.terms.information[0][0]);
        for (int f = 0; f < mode.loadings.factors.size(); f++) {
            for (RandomFactor.Element element : mode.loadings.factors.get(f).elements) {
                int q = element.position();
                mode.loadings.regressor(f, element, mode.effects, first, n, w.values);
                MemorySegment regressor = w.copyOfValues(n);
                withIndex[q] = w.multiply(1, regressor, weights, 0, n);
                for (int p = 0; p < withIndex.length; p++) {
                    if (withIndex[p] != null) {
                        sums[matrix + Math.max(p, q) * withIndex.length + Math.min(p, q)] +=
                                w.dot(regressor, withIndex[p], n);
                    }
                }
            }
        }
    }

    @Override
    List<LevelEffects> effects(double[] theta) {
        at(theta);
        EffectLoadings loadings = mode.loadings;
        List<LevelEffects> all = new ArrayList<>();
        for (RandomFactor factor : design.factors()) {
            int f = loadings.factors.indexOf(factor);
            all.addAll(factor.effects(
                    factor.root(theta),
                    Arrays.copyOfRange(mode.effects, loadings.firstEffect[f], loadings.firstEffect[f + 1]),
                    mode.precision.covariances(f)));
        }
        return all;
    }

    private boolean isDiagonal() {
        return mode.precision.schur instanceof DiagonalSchur;
    }

    @Override
    String description() {
        return isNormal() && !isDiagonal() ? EXACT : "Laplace's approximation";
    }

    @Override
    List<Warning> warnings() {
        List<Warning> warnings = new ArrayList<>();
        double censored = data.dataset.weight(0, cell -> cell != Cell.POINT) / weight();
        for (RandomFactor factor : censored > NOTABLE_SHARE ? design.factors() : List.<RandomFactor>of()) {
            Grouping grouping = factor.grouping;
            byte[] sides = grouping.sides(0);
            double fewest = FEW_ROWS * (double) data.dataset.rows() / weight();
            long small = IntStream.range(0, sides.length)
                    .filter(level -> sides[level] != 0 || grouping.sizes[level] < fewest)
                    .count();
            if (small > NOTABLE_SHARE * grouping.size()) {
                warnings.add(Warnings.of(
                        Warning.Code.APPROXIMATION,
                        small + " of the " + grouping.size() + " levels of " + grouping.name + " have under " + FEW_ROWS
                                + " rows, or all of them on one side, which is too little for Laplace's approximation: their"
                                + " variance, the coefficients and their standard errors may be far off; sample needs no"
                                + " approximation"));
            }
        }
        if (isDiagonal()) {
            warnings.add(Warnings.of(
                    Warning.Code.APPROXIMATION,
                    "with so many levels of " + mode.loadings.factors.getLast().grouping.name
                            + ", the likelihood leaves out the dependence among their effects, which matters if few of them"
                            + " share each level of " + mode.loadings.factors.getFirst().grouping.name
                            + " and always the same ones; sample needs no approximation"));
        }
        return warnings;
    }

    @Override
    double independent() {
        return data.observations();
    }

    @Override
    public boolean offers(Curvature curvature) {
        return curvature == Curvature.NONE || curvature == Curvature.OBSERVED;
    }

    /** Any curvature but the observed one is the average information. */
    @Override
    public Curvature guide() {
        return Curvature.EXPECTED;
    }

    @Override
    public boolean hasAnalyticHessian() {
        return false;
    }

    @Override
    public double rounding(double[] theta) {
        return DIGITS_LOST * pooled.likelihood().rounding(design.pooled(theta));
    }
}
