package io.ogive.bench;

import io.ogive.Column;
import io.ogive.RowSource;
import io.ogive.internal.data.EquationSpec;
import io.ogive.internal.data.ModelSpec;
import io.ogive.internal.family.BinaryResponse;
import io.ogive.internal.family.CensoredResponse;
import io.ogive.internal.family.Response;
import io.ogive.internal.model.LatentProblem;
import io.ogive.internal.model.LatentRegression;
import io.ogive.internal.optimize.Imputation;
import io.ogive.internal.pass.PackedData;
import io.ogive.kernel.Kernel;
import java.util.List;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

/** The exact E-step of a system on one thread, after enough EM steps for its correlations to be far from zero. */
@SuppressWarnings("NullAway.Init") // JMH calls the set-up method first.
public class SystemPasses extends Suite {
    private static final int ROWS = 100_000;
    private static final int EM_STEPS = 10;
    private static final Column EVERY_ROW = Column.constant(1);

    /** Both start with a probit equation, and their errors have correlations of 0.5. */
    public enum Design {
        /** A linear response that is seen where the probit's is 1. */
        SELECTION,
        /** Two Tobit responses with the probit's as a regressor. */
        TREATMENT
    }

    @Param
    public Design design;

    @Param({"VECTOR", "SCALAR"})
    public Kernel kernel;

    private PackedData data;
    private LatentRegression regression;
    private double[] theta;

    @Setup
    public void pack() {
        data = PackedData.open(new ModelSpec(simulate(), null, false, null, new RowSource() {}), kernel, 1, 1_000);
        LatentProblem problem = new LatentProblem(data);
        regression = problem.emSteps();
        theta = problem.start();
        for (int step = 0; step < EM_STEPS; step++) {
            theta = regression.maximize(regression.expect(theta, Imputation.EXACT), theta);
        }
    }

    @TearDown
    public void free() {
        data.close();
    }

    @Benchmark
    @OperationsPerInvocation(ROWS)
    public Object expect() {
        return regression.expect(theta, Imputation.EXACT);
    }

    private List<EquationSpec> simulate() {
        SplittableRandom random = new SplittableRandom(6);
        double[][] x = new double[3][ROWS];
        double[][] y = new double[3][ROWS];
        for (int row = 0; row < ROWS; row++) {
            double common = random.nextGaussian();
            for (int j = 0; j < 3; j++) {
                x[j][row] = random.nextGaussian();
                double latent = 0.7 * x[j][row] + Math.sqrt(0.5) * (common + random.nextGaussian());
                if (j == 0) {
                    y[j][row] = latent > 0 ? 1 : 0;
                } else {
                    y[j][row] = design == Design.SELECTION ? latent : Math.max(0, latent + 0.5 * y[0][row]);
                }
            }
        }
        Column chosen = Column.of(y[0]);
        EquationSpec probit = equation("d", new BinaryResponse(chosen), x[0]);
        if (design == Design.SELECTION) {
            return List.of(
                    probit,
                    equation("y", new CensoredResponse("linear", Column.of(y[1])), x[1])
                            .withCondition(chosen));
        }
        return List.of(probit, treated("y1", y[1], x[1], chosen), treated("y2", y[2], x[2], chosen));
    }

    private static EquationSpec equation(String name, Response response, double[] x) {
        List<String> terms = List.of(EquationSpec.INTERCEPT, "x" + name);
        return new EquationSpec(name, response, terms, List.of(EVERY_ROW, Column.of(x)), null, EVERY_ROW);
    }

    private static EquationSpec treated(String name, double[] y, double[] x, Column treatment) {
        Response response = new CensoredResponse("tobit", Column.of(y))
                .censoredAt(Column.constant(0), Column.constant(Double.POSITIVE_INFINITY));
        List<String> terms = List.of(EquationSpec.INTERCEPT, "x" + name, "d");
        return new EquationSpec(name, response, terms, List.of(EVERY_ROW, Column.of(x), treatment), null, EVERY_ROW);
    }
}
