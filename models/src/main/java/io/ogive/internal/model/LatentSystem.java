package io.ogive.internal.model;

import io.ogive.Fitting;
import io.ogive.Status;
import io.ogive.Warning;
import io.ogive.internal.covariance.Correlations;
import io.ogive.internal.data.Dataset;
import io.ogive.internal.family.Cell;
import io.ogive.internal.inference.IntegrationNoise;
import io.ogive.internal.inference.Verdict;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.SingularMatrixException;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.optimize.CompleteData;
import io.ogive.internal.optimize.Curvature;
import io.ogive.internal.optimize.Imputation;
import io.ogive.internal.optimize.Likelihood;
import io.ogive.internal.optimize.Methods;
import io.ogive.internal.pass.DerivativePass;
import io.ogive.internal.pass.FactorRows;
import io.ogive.internal.pass.Integration;
import io.ogive.internal.pass.Layout;
import io.ogive.internal.pass.MissingRows;
import io.ogive.internal.pass.PackedData;
import io.ogive.internal.pass.Predictor;
import io.ogive.internal.pass.RowModel;
import io.ogive.internal.pass.SystemRows;
import io.ogive.kernel.internal.normal.Lattice;
import io.ogive.kernel.internal.scalar.Counters;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A latent normal model of several equations with correlated errors. */
public final class LatentSystem extends PackedProblem {
    /** EM steps with the errors held independent, which give the start. */
    private static final int INDEPENDENT_STEPS = 6;

    /** Lattice points a row, unless the user says. */
    private static final int LATTICE_POINTS = 512;

    /** The search over correlations uses this many rows, where there are over twice as many. */
    private static final int SEARCH_ROWS = 10_000;

    /** Up to this many correlations, each gets starts of its own. */
    private static final int SEARCHED_SINGLY = 3;

    /** The Gibbs sample of Louis's information in Smith Ramírez (2007, section 1.5). */
    private static final int LOUIS_DRAWS = 3_000;

    private static final int LOUIS_BURN_IN = 300;
    private static final long LATTICE_PURPOSE = -3;
    private static final long LOUIS_PURPOSE = -4;

    private final Layout layout;
    private final Fitting options;
    private final LatentRegression regression;
    private final double[] independent;

    /** Null where every box is exact. */
    private final @Nullable Integration integration;

    private @Nullable HeldFit separateFits;

    LatentSystem(PackedData data, Fitting options) {
        super(data);
        this.options = options;
        layout = data.layout;
        independent = independentFit();
        int points = Methods.simulatesEStep(options.method())
                ? LATTICE_POINTS
                : options.simulations().orElse(LATTICE_POINTS);
        integration = !data.dataset.needsLattice()
                ? null
                : new Integration(
                        new Lattice(points, data.dataset.widestBox() - 1),
                        Counters.key(options.seed(), LATTICE_PURPOSE),
                        new Predictor(data.dataset, layout, independent));
        regression = new LatentRegression(data, integration);
    }

    /** Independent coordinates need no lattice. A choice's contrasts are never independent, but its utilities start so. */
    private double[] independentFit() {
        double[] theta = nullModel();
        if (isChoice()) {
            return layout.covarianceMap.with(
                    theta, Matrix.filled(layout.equations, 0.5).plusDiagonal(0.5));
        }
        LatentRegression exact = new LatentRegression(data);
        try {
            for (int step = 0; step < INDEPENDENT_STEPS; step++) {
                theta = exact.expect(theta, Imputation.EXACT).maximizeAsIndependent();
            }
            return theta;
        } catch (SingularMatrixException exactFit) {
            // The search will meet the same boundary, and name it.
            return theta;
        }
    }

    @Override
    public LatentRegression emSteps() {
        return regression;
    }

    @Override
    Optional<LatentRegression> regression() {
        return plain().map(_ -> regression);
    }

    @Override
    public CompleteData completeDataOn(PackedData view) {
        return regression.on(view);
    }

    @Override
    public Likelihood likelihoodOn(PackedData view) {
        return new SystemLikelihood(view, view.equals(data) ? regression : regression.on(view));
    }

    @Override
    public Likelihood factorOn(PackedData view, int equation) {
        PackedData leading = view.upTo(equation);
        return SystemLikelihood.holding(leading, regression.on(leading), p -> layout.factor(p) != equation);
    }

    @Override
    public RowModel rows(double[] theta) {
        return rows(data.dataset, theta);
    }

    private RowModel rows(Dataset view, double[] theta) {
        return new SystemRows(regression.systemImputer(new Predictor(view, layout, theta), Imputation.EXACT));
    }

    @Override
    public RowModel factorRows(double[] theta) {
        return new FactorRows(IntStream.range(0, layout.equations)
                .mapToObj(data.dataset::upTo)
                .map(view -> new FactorRows.Leading(rows(view, theta), view.patterns()))
                .toList());
    }

    @Override
    public double[] start() {
        return independent.clone();
    }

    @Override
    public List<Warning> warnings() {
        List<Warning> warnings = new ArrayList<>(super.warnings());
        warnings.addAll(Exclusions.warnings(data, Exclusions.find(data)));
        return warnings;
    }

    /**
     * A direction that predicts one equation's rows ever better does so whatever the correlations. With those held at zero
     * the likelihood is concave and exact, and they cannot drift and confuse the verdict.
     */
    @Override
    public Optional<Verdict> separation() {
        return isChoice() ? Optional.empty() : fitApart().separation(this::isHeldApart);
    }

    @Override
    public Optional<double[]> independentMaximum() {
        return isChoice() || fitApart().verdict().status() != Status.OK
                ? Optional.empty()
                : Optional.of(fitApart().stop().theta().clone());
    }

    private HeldFit fitApart() {
        if (separateFits == null) {
            separateFits = fitHeld(SystemLikelihood.holding(data, regression, this::isHeldApart), independent);
        }
        return separateFits;
    }

    private boolean isHeldApart(int position) {
        return position >= layout.size - pairs().size() || layout.isScaleCoefficient(position);
    }

    @Override
    public Optional<IntegrationNoise> integrationNoise(double[] theta) {
        Integration used = integration;
        return used == null
                ? Optional.empty()
                : Optional.of(IntegrationNoise.ofLikelihoods(repeat -> new SystemLikelihood(
                                data, regression.integratedBy(used.withKey(Counters.key(used.key(), -1 - repeat))))
                        .evaluate(theta, Curvature.NONE)));
    }

    /** By simulation after a simulated method; after any other, the observed information is the same matrix. */
    @Override
    public Optional<Matrix> simulatedLouisInformation(double[] theta) {
        // Draws of a choice's contrasts leave out the variance of the utilities where the base is not on offer.
        boolean partial = data.dataset.patterns().stream().anyMatch(pattern -> pattern.has(Cell.LARGEST));
        if (!Methods.simulatesEStep(options.method()) || partial) {
            return Optional.empty();
        }
        Imputation.Draws draws =
                new Imputation.Draws(Counters.key(options.seed(), LOUIS_PURPOSE), LOUIS_DRAWS, LOUIS_BURN_IN);
        SystemRows rows = new SystemRows(regression.systemImputer(new Predictor(data.dataset, layout, theta), draws));
        Matrix missing = new DerivativePass(new MissingRows(rows, draws), Curvature.OBSERVED)
                .evaluate(data.runner, 0)
                .information();
        return Optional.of(regression.expect(theta, draws).information().plus(-1, missing));
    }

    @Override
    public int[] correlationPositions() {
        return Vectors.range(layout.size - pairs().size(), layout.size);
    }

    /**
     * A correlation between two equations that always show their values has one maximum. Of the others, a few are
     * searched singly; of many, those of the first categorical equation, which selects or treats, are moved together.
     */
    @Override
    public List<int[]> directionsToSearch() {
        int[] positions = correlationPositions();
        int[] open = Arrays.stream(Vectors.range(0, positions.length))
                .filter(p -> isCensored(pairs().get(p).first())
                        || isCensored(pairs().get(p).second()))
                .toArray();
        if (open.length <= SEARCHED_SINGLY) {
            return Arrays.stream(open).mapToObj(p -> new int[] {positions[p]}).toList();
        }
        int leader = Arrays.stream(Vectors.range(0, layout.equations))
                .filter(layout.covarianceMap::isPinned)
                .findFirst()
                .orElse(pairs().get(open[0]).first());
        return List.of(Arrays.stream(open)
                .filter(p -> pairs().get(p).first() == leader || pairs().get(p).second() == leader)
                .map(p -> positions[p])
                .toArray());
    }

    @Override
    public Problem forSearching() {
        if (data.dataset.rows() <= 2L * SEARCH_ROWS || directionsToSearch().isEmpty()) {
            return this;
        }
        return new LatentSystem(data.subsample(SEARCH_ROWS), options);
    }

    private boolean isChoice() {
        return data.design(0).response().sharesScale();
    }

    private boolean isCensored(int equation) {
        return data.design(equation).points() < data.design(equation).summary().rows();
    }

    private List<Correlations.Pair> pairs() {
        return layout.covarianceMap.correlations.pairs();
    }
}
