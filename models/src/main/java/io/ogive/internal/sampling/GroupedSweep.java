package io.ogive.internal.sampling;

import io.ogive.internal.grouped.EffectSums;
import io.ogive.internal.grouped.RowSweeper;
import io.ogive.internal.grouped.SweepRows;
import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.pass.Layout;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One Gibbs sweep with random effects, and its scratch space. Each equation in turn is a single one given the others' errors: its cut
 * points move, its latent values are drawn, and each component of its effects moves with its coefficients. The covariances follow.
 */
final class GroupedSweep {
    /** Where a smaller share of a factor's levels lie on one side, their jumps do not repay their cost. */
    private static final double ONE_SIDED = 0.2;

    private final SweepRows rows;
    private final Layout layout;
    private final LinearPrior prior;
    private final CovariancePrior errorPrior;
    private final List<EffectsPrior> terms;
    private final RowSweeper sweeper;

    /** By equation, its effects. By effect, its term and its index there. By term, its effects. */
    private final int[][] ofEquation;

    private final int[] termOf;
    private final int[] indexInTerm;
    private final int[][] ofTerm;

    /** By equation, the sides of its first effect's levels if those jump, or else null. */
    private final byte[] @Nullable [] sides;

    private final MemorySegment[][] ownErrors;
    private final double[] residuals;
    private final double[] change;
    private final double[] normals;

    GroupedSweep(SweepRows rows, PosteriorDensity pooled, List<EffectsPrior> terms) {
        this.rows = rows;
        this.terms = terms;
        layout = rows.design.data().layout;
        prior = pooled.linear();
        errorPrior = pooled.covariance();
        sweeper = new RowSweeper(rows);
        ofEquation = IntStream.range(0, layout.equations)
                .mapToObj(sweeper::effectsOf)
                .toArray(int[][]::new);
        termOf = new int[rows.effects.size()];
        indexInTerm = new int[termOf.length];
        ofTerm = terms.stream()
                .map(term -> rows.effectsOf(term.factor, term.term))
                .toArray(int[][]::new);
        for (int t = 0; t < ofTerm.length; t++) {
            for (int a = 0; a < ofTerm[t].length; a++) {
                termOf[ofTerm[t][a]] = t;
                indexInTerm[ofTerm[t][a]] = a;
            }
        }
        sides = new byte[layout.equations][];
        for (int j = 0; j < sides.length; j++) {
            EffectSums first = ofEquation[j].length == 0 ? null : rows.effects.get(ofEquation[j][0]);
            sides[j] = first != null && first.isIntercept() && first.oneSidedShare() > ONE_SIDED ? first.sides() : null;
        }
        ownErrors = layout.equations == 1 ? RowSweeper.newErrors(rows) : new MemorySegment[0][];
        int levels = rows.effects.stream()
                .mapToInt(effect -> effect.squares.length)
                .max()
                .orElseThrow();
        residuals = new double[levels];
        change = new double[levels];
        normals = new double[levels];
    }

    void run(GroupedState state, long key, Move kind) {
        RandomStream random = new RandomStream(key);
        for (int j = 0; j < layout.equations; j++) {
            if (layout.freeCuts(j) > 0) {
                drawWidths(turn(state, j), random);
            }
            takeTurn(state, j, kind, random);
        }
        if (layout.equations > 1) {
            drawErrorCovariance(state.pooled(), sweeper.crossProducts(state.errors()), random);
        }
        for (int t = 0; t < terms.size(); t++) {
            double[][] effects = effectsOf(state, t);
            Matrix scatter = new Matrix(effects.length, effects.length);
            for (int b = 0; b < effects.length; b++) {
                for (int a = 0; a <= b; a++) {
                    scatter.setSymmetric(a, b, Vectors.dot(effects[a], effects[b]));
                }
            }
            EffectsPrior term = terms.get(t);
            ScatterDraw.move(state.covariances()[t], term.map, term::logDensity, scatter, effects[0].length, random);
        }
    }

    private double[][] effectsOf(GroupedState state, int term) {
        double[][] effects = new double[ofTerm[term].length][];
        Arrays.setAll(effects, a -> state.effects()[ofTerm[term][a]]);
        return effects;
    }

    private RowSweeper.Turn turn(GroupedState state, int j) {
        return turn(rows, state, layout.equations == 1 ? ownErrors : state.errors(), j);
    }

    static RowSweeper.Turn turn(SweepRows rows, GroupedState state, MemorySegment[][] errors, int j) {
        Layout layout = rows.design.data().layout;
        double[] column =
                Cholesky.require(layout.covariance(state.pooled())).inverse().column(j);
        return new RowSweeper.Turn(
                j,
                state.pooled(),
                state.effects(),
                errors,
                Vectors.times(-1 / column[j], column),
                1 / Math.sqrt(column[j]));
    }

    private void drawErrorCovariance(double[] theta, Matrix scatter, RandomStream random) {
        double[] own = Arrays.copyOfRange(theta, layout.firstCovariance, layout.size);
        ScatterDraw.move(own, layout.covarianceMap, errorPrior::logDensity, scatter, (double) rows.count(), random);
        System.arraycopy(own, 0, theta, layout.firstCovariance, own.length);
    }

    /** As in {@link GibbsTransition}, each row's position within its level is held, and a level's width λ has λⁿ times a normal density. */
    private void drawWidths(RowSweeper.Turn turn, RandomStream random) {
        int j = turn.equation();
        double[] theta = turn.theta();
        double[][] sums = sweeper.drawPositions(turn, random.nextKey());
        double perVariance = 1 / (turn.sd() * turn.sd());
        for (int level = 1; level <= layout.freeCuts(j); level++) {
            double[] raised = new double[layout.linear];
            Arrays.fill(raised, layout.cutPosition(j, level), layout.cutPosition(j, layout.freeCuts(j)) + 1, 1);
            double curvature = sums[level][RowSweeper.SUM_TT];
            double slope = sums[level][RowSweeper.SUM_TE];
            for (int above = level + 1; above < sums.length; above++) {
                curvature += sums[above][RowSweeper.ROWS];
                slope += sums[above][RowSweeper.SUM_E];
            }
            double width = layout.width(theta, j, level);
            double a = curvature * perVariance + Vectors.dot(raised, prior.precision.times(raised));
            double b = a * width - slope * perVariance + Vectors.dot(raised, prior.gradient(theta));
            double step = random.powerNormal(sums[level][RowSweeper.ROWS], a, b) - width;
            for (int p = 0; p < raised.length; p++) {
                theta[p] += step * raised[p];
            }
            for (int above = level + 1; above < sums.length; above++) {
                sums[above][RowSweeper.SUM_E] += step * sums[above][RowSweeper.ROWS];
                sums[above][RowSweeper.SUM_TE] += step * sums[above][RowSweeper.SUM_T];
            }
        }
    }

    private void takeTurn(GroupedState state, int j, Move kind, RandomStream random) {
        RowSweeper.Turn turn = turn(state, j);
        // A reflection takes only the first effect: the others' moves, and a rescaling, would undo it.
        int[] own = kind == Move.REFLECT && ofEquation[j].length > 1 ? Arrays.copyOf(ofEquation[j], 1) : ofEquation[j];
        int k = layout.columns(j);
        double[] sums = drawErrors(state, turn, random);
        double variance = turn.sd() * turn.sd();
        double scale = 1;
        if (layout.equations == 1 && layout.logSdPosition(0) >= 0) {
            drawErrorCovariance(state.pooled(), Matrix.filled(1, sums[k]), random);
            variance = layout.covariance(state.pooled()).get(0, 0);
        } else if (layout.equations == 1 && !rows.design.data().design(0).hasOffset()) {
            scale = expand(state, sums[k], random);
        }
        // X'e as it is, and the steps of the coefficients that the stored errors do not have yet.
        double[] products = Vectors.times(scale, Arrays.copyOf(sums, k));
        double[] steps = own.length == 0
                ? drawCoefficients(state.pooled(), j, rows.grams[j], products, variance, kind, random)
                : new double[k];
        for (int i = 0; i < own.length; i++) {
            int e = own[i];
            int levels = state.effects()[e].length;
            LevelDraw draw = levelDraw(state, e);
            if (i > 0) {
                Arrays.fill(residuals, 0, levels, 0);
                boolean needed = i + 1 < own.length || layout.equations > 1;
                sweeper.carry(turn, i == 1 ? scale : 1, own[i - 1], change, e, residuals, needed);
                draw.allowFor(steps);
            }
            double[] rest = Vectors.minus(products, draw.explained(variance));
            double[] step = drawCoefficients(state.pooled(), j, draw.gram(variance), rest, variance, kind, random);
            if (kind == Move.REFLECT) {
                draw.draw(step, variance, null);
            } else {
                sweeper.normals(random.nextKey(), normals, levels);
                draw.draw(step, variance, normals);
                rescale(state, e, draw, variance, random);
            }
            if (i + 1 < own.length) {
                products = Vectors.minus(Vectors.plus(products, 1, draw.added()), rows.grams[j].times(step));
            }
            steps = Vectors.plus(steps, 1, step);
        }
        if (layout.equations > 1) {
            sweeper.finish(turn, Vectors.times(-1, steps), own.length == 0 ? -1 : own[own.length - 1], change);
        }
    }

    /** Returns X'e and e'e, and leaves the first effect's Σze in {@link #residuals}. */
    private double[] drawErrors(GroupedState state, RowSweeper.Turn turn, RandomStream random) {
        int[] own = ofEquation[turn.equation()];
        byte[] jumping = sides[turn.equation()];
        Arrays.fill(residuals, 0);
        if (jumping == null) {
            return sweeper.draw(turn, random.nextKey(), own.length == 0 ? -1 : own[0], residuals, null);
        }
        double[] slack = change;
        Arrays.fill(slack, Double.POSITIVE_INFINITY);
        double[] sums = sweeper.draw(turn, random.nextKey(), own[0], residuals, slack);
        sweeper.normals(random.nextKey(), normals, jumping.length);
        levelDraw(state, own[0]).jump(jumping, slack, turn.sd(), normals);
        return sums;
    }

    private LevelDraw levelDraw(GroupedState state, int effect) {
        int t = termOf[effect];
        return new LevelDraw(
                rows.effects.get(effect),
                effectsOf(state, t),
                indexInTerm[effect],
                terms.get(t).map.covariance(state.covariances()[t]),
                residuals,
                change);
    }

    private void rescale(GroupedState state, int effect, LevelDraw draw, double variance, RandomStream random) {
        double[] parameters = state.covariances()[termOf[effect]];
        int a = indexInTerm[effect];
        double log = draw.drawLogScale(
                variance, trial -> terms.get(termOf[effect]).ofLogSd(a, parameters[a] + trial), random);
        parameters[a] += log;
        draw.rescale(StrictMath.exp(log));
    }

    /** Changes θ in place, and returns the step. */
    private double[] drawCoefficients(
            double[] theta, int j, Matrix gram, double[] products, double variance, Move kind, RandomStream random) {
        int[] own = layout.positions(j);
        double[] step = random.normalStep(
                Cholesky.require(prior.precision.select(own, own).plus(1 / variance, gram)),
                Vectors.plus(Vectors.select(prior.gradient(theta), own), 1 / variance, products),
                kind);
        for (int c = 0; c < own.length; c++) {
            theta[own[c]] += step[c];
        }
        return step;
    }

    /**
     * Multiplies a single categorical equation's latent values and all its parameters by one factor, which changes no outcome (Liu and
     * Wu 1999), and returns the factor.
     */
    private double expand(GroupedState state, double squares, RandomStream random) {
        double[] theta = state.pooled();
        double pull = Vectors.dot(prior.pull, theta);
        double quadratic = squares + Vectors.dot(prior.precision.times(theta), theta);
        double dimensions = (double) rows.count() + layout.linear;
        double log = random.slice(
                trial -> {
                    double excess = StrictMath.expm1(trial);
                    double sum = dimensions * trial + excess * (pull - quadratic * (1 + excess / 2));
                    for (int e = 0; e < termOf.length; e++) {
                        sum += terms.get(termOf[e])
                                .ofLogSd(indexInTerm[e], state.covariances()[termOf[e]][indexInTerm[e]] + trial);
                    }
                    return sum;
                },
                2 / Math.sqrt(dimensions));
        double factor = StrictMath.exp(log);
        for (int e = 0; e < termOf.length; e++) {
            state.covariances()[termOf[e]][indexInTerm[e]] += log;
            multiply(factor, state.effects()[e]);
        }
        multiply(factor, theta);
        multiply(factor, residuals);
        return factor;
    }

    private static void multiply(double factor, double[] values) {
        for (int i = 0; i < values.length; i++) {
            values[i] *= factor;
        }
    }
}
