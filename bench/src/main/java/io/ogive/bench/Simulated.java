package io.ogive.bench;

import io.ogive.Column;
import io.ogive.Equation;
import io.ogive.Probit;
import io.ogive.Regressors;
import io.ogive.RowSource;
import io.ogive.Tobit;
import io.ogive.internal.data.EquationSpec;
import io.ogive.internal.data.ModelSpec;
import io.ogive.internal.family.BinaryResponse;
import io.ogive.internal.family.CensoredResponse;
import io.ogive.internal.family.Response;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/** A million rows of an intercept and nine normal regressors. About half of the latent values are below zero. */
public final class Simulated {
    static final int ROWS = 1_000_000;
    static final int COLUMNS = 10;

    /** How the latent value is seen. */
    public enum Family {
        PROBIT,
        TOBIT
    }

    final double[][] x = new double[COLUMNS][ROWS];
    final double[] y = new double[ROWS];
    final double[] beta = new double[COLUMNS];
    private final Family family;

    Simulated(Family family) {
        this.family = family;
        SplittableRandom random = new SplittableRandom(3);
        Arrays.setAll(beta, j -> j % 2 == 0 ? 0.1 : -0.4);
        for (int row = 0; row < ROWS; row++) {
            double latent = random.nextGaussian();
            for (int j = 0; j < COLUMNS; j++) {
                x[j][row] = j == 0 ? 1 : random.nextGaussian();
                latent += beta[j] * x[j][row];
            }
            y[row] = latent <= 0 ? 0 : family == Family.PROBIT ? 1 : latent;
        }
    }

    /** The model as a user writes it. */
    Equation equation() {
        Regressors regressors = Regressors.intercept();
        for (int j = 1; j < COLUMNS; j++) {
            regressors = regressors.with("x" + j, Column.of(x[j]));
        }
        return family == Family.PROBIT
                ? Probit.of(Column.of(y), regressors)
                : Tobit.of(Column.of(y), regressors).lower(0);
    }

    /** The same model as the core takes it. */
    ModelSpec spec() {
        List<String> terms = new ArrayList<>(List.of(EquationSpec.INTERCEPT));
        List<Column> columns = new ArrayList<>(List.of(Column.constant(1)));
        for (int j = 1; j < COLUMNS; j++) {
            terms.add("x" + j);
            columns.add(Column.of(x[j]));
        }
        Response response = family == Family.PROBIT
                ? new BinaryResponse(Column.of(y))
                : new CensoredResponse("tobit", Column.of(y))
                        .censoredAt(Column.constant(0), Column.constant(Double.POSITIVE_INFINITY));
        EquationSpec equation = new EquationSpec("y", response, terms, columns, null, Column.constant(1));
        return new ModelSpec(List.of(equation), null, false, null, new RowSource() {});
    }
}
