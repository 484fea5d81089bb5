package io.ogive.internal.model;

import io.ogive.Fitting;
import io.ogive.internal.inference.Approximation;
import io.ogive.internal.inference.Bias;
import io.ogive.internal.pass.BoxCheckPass;
import io.ogive.internal.pass.BoxErrorsPass;
import io.ogive.internal.pass.PackedData;
import io.ogive.kernel.internal.normal.Lattice;
import io.ogive.kernel.internal.scalar.Counters;
import io.ogive.kernel.internal.simd.Columns;
import java.util.List;
import java.util.stream.IntStream;

/** Checks a system's expectation propagation against GHK. Work is counted in lattices of the smaller size. */
final class PropagationCheck implements Approximation {
    private static final int POINTS = 128;

    /** One larger lattice has about two thirds of the error of so many shifts of the smaller. */
    private static final int LARGER = Columns.ROWS / POINTS;

    private static final long PURPOSE = -5;

    /** The quick check takes a lattice for each row of a small table, and otherwise for a few. */
    private static final double SMALL_TABLE = 8_192;

    private static final double QUICK = 512;

    /** The most draws of single coordinates in one pass: about half a minute of one core. */
    private static final double MOST_DRAWS = 2.1e9;

    /** What 4,096 points a row leave in doubt lies along a direction so flat that more would not settle it. */
    private static final double MOST_FOR_ROW = 32;

    /** Lattices for the error of the Hessian, which they give to a few hundredths of the Hessian. */
    private static final double FOR_SLOPES = 4_096;

    private static final double FEWEST_FOR_SLOPES = 256;

    /** What the sweeps leave must be small beside the differences between points. */
    private static final double SLOPE_SWEEPS = 1e-7;

    private final PackedData data;
    private final PropagatedLikelihood likelihood;
    private final long key;
    private final double rows;
    private final double quick;
    private final double most;

    PropagationCheck(PackedData data, PropagatedLikelihood likelihood, Fitting options) {
        this.data = data;
        this.likelihood = likelihood;
        key = Counters.key(options.seed(), PURPOSE);
        rows = data.observations();
        double asked = rows * options.simulations().orElse(0) / POINTS;
        quick = Math.max(asked, rows <= SMALL_TABLE ? Math.max(rows, QUICK) : QUICK);
        most = Math.max(quick, Math.min(MOST_FOR_ROW * rows, MOST_DRAWS / data.layout.equations / POINTS));
    }

    @Override
    public Bias bias(double[] theta, double effort) {
        double lattices = Math.min(most, effort * quick);
        int size = lattices > 0.6 * LARGER * rows && most >= LARGER * rows ? LARGER : 1;
        double perRow = lattices / size / rows;
        // Whole lattices for every row leave no error of sampling the rows.
        perRow = perRow > 0.5 && most >= rows ? Math.min(Math.ceil(perRow), Math.floor(most / size / rows)) : perRow;
        Lattice lattice = new Lattice(size * POINTS, data.layout.equations);
        ElementChain chain = new ElementChain(data.layout, theta);
        List<Bias.Term> terms = new BoxCheckPass(
                        likelihood.model(theta), lattice, key, perRow * rows / data.dataset.weight())
                .evaluate(data.runner).stream()
                        .map(sums -> new Bias.Term(sums.logLikelihood, chain.score(sums.score)))
                        .toList();
        Bias.Term own = new Bias.Term(
                terms.getFirst().logLikelihood() + LatentRegression.logJacobian(data),
                terms.getFirst().score());
        return new Bias(own, terms.get(1), terms.subList(2, terms.size()), effort * quick >= most);
    }

    @Override
    public List<double[]> scoreErrors(List<double[]> points) {
        double lattices = Math.min(FOR_SLOPES, most / 2 / points.size());
        if (lattices < FEWEST_FOR_SLOPES) {
            return List.of();
        }
        lattices = lattices > rows ? rows * Math.min(2, Math.floor(lattices / rows)) : lattices;
        PropagatedLikelihood tight = new PropagatedLikelihood(data, SLOPE_SWEEPS);
        List<double[]> errors = new BoxErrorsPass(
                        points.stream().map(tight::model).toList(),
                        new Lattice(POINTS, data.layout.equations),
                        key,
                        lattices / data.dataset.weight())
                .evaluate(data.runner);
        return IntStream.range(0, points.size())
                .mapToObj(p -> new ElementChain(data.layout, points.get(p)).score(errors.get(p)))
                .toList();
    }
}
