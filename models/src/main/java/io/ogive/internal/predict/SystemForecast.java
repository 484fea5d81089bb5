package io.ogive.internal.predict;

import io.ogive.Column;
import io.ogive.Scorer;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/** The predictions of equations, alone, in a system or in a mixture. */
public final class SystemForecast implements Forecast {
    private final FittedEquations model;
    private final double[] theta;
    private final long rows;
    private final Boxes boxes;

    SystemForecast(FittedEquations model) {
        this.model = model;
        theta = model.estimates.values;
        long size = model.spec.rows();
        boolean sized = size > 0
                || model.spec
                                .equations()
                                .getFirst()
                                .response()
                                .inputs()
                                .getFirst()
                                .size()
                        == 0;
        rows = sized ? size : Column.ANY_SIZE;
        boxes = new Boxes(rows);
    }

    @Override
    public Map<String, Column> columns() {
        Map<String, Column> columns = new LinkedHashMap<>();
        model.spec.equations().forEach(equation -> columns.putAll(columns(equation.name())));
        return columns;
    }

    @Override
    public Map<String, Column> columns(String equation) {
        List<Branch> branches = model.branches(model.equation(equation));
        Map<String, Column> columns = new LinkedHashMap<>();
        columns.put("linear(" + equation + ")", new Computed(rows, (from, n) -> linear(branches, from, n)));
        columns.putAll(columns(outcomes(branches)));
        return columns;
    }

    public Map<String, Column> given(String equation, String probit, int level) {
        return columns(subject(equation, probit, level).target);
    }

    @Override
    public SystemForecast system() {
        return this;
    }

    @Override
    public Subject subject(String equation) {
        return subject(outcomes(model.branches(model.equation(equation))));
    }

    private static Target outcomes(List<Branch> branches) {
        return LimitingOutcomes.of(
                new ResponseOutcomes(branches, ""), branches.getFirst().fitted());
    }

    public Subject subject(String equation, String probit, int level) {
        return subject(new ResponseOutcomes(branches(equation, probit, level), probit + "=" + level));
    }

    /** This model has the probit's response set to 1 among the regressors, and the other has it set to 0. */
    public Subject through(String equation, String probit, SystemForecast untreated) {
        requireCounterpart(untreated);
        List<Branch> treated = branches(equation, probit, 1);
        List<Branch> others = untreated.branches(equation, probit, 0);
        List<Branch> both = new ArrayList<>(treated);
        for (int k = 0; k < model.classes; k++) {
            Branch other = others.get(k);
            both.add(new Branch(other.share(), other.fitted(), treated.get(k).selector(), 0, other.rho()));
        }
        return subject(new ResponseOutcomes(both, "through " + probit));
    }

    /** The models are as for {@link #through}. */
    public Subject expectedTreatment(String equation, String probit, SystemForecast untreated) {
        requireCounterpart(untreated);
        List<Branch> treated = branches(equation, probit, 1);
        if (model.classes > 1 || !treated.getFirst().fitted().isMeasured()) {
            throw new BadInputException("the expected treatment effect is the slope of one measured response, which "
                    + equation + (model.classes > 1 ? " in a mixture" : "") + " is not");
        }
        return subject(new ExpectedTreatment(
                treated.getFirst(), untreated.model.fitted(0, untreated.model.equation(equation)).index));
    }

    private void requireCounterpart(SystemForecast untreated) {
        model.estimates.requireSame(untreated.model.estimates);
        if (untreated.rows != Column.ANY_SIZE && untreated.rows != subjectRows()) {
            throw new BadInputException(
                    "the untreated model has " + untreated.rows + " rows, but the treated one has " + subjectRows());
        }
    }

    private List<Branch> branches(String equation, String probit, int level) {
        if (equation.equals(probit) || (level != 0 && level != 1)) {
            throw new BadInputException("a prediction is given another equation at 0 or 1, not " + equation + " given "
                    + probit + " at " + level);
        }
        return model.branches(model.equation(equation), model.probit(probit), level);
    }

    private Subject subject(Target target) {
        return new Subject(target, model.estimates, subjectRows(), column -> column, model.spec.source()::locate);
    }

    /** A model of constant columns is one row. */
    private long subjectRows() {
        return rows == Column.ANY_SIZE ? 1 : rows;
    }

    private Map<String, Column> columns(Target target) {
        return new OutcomeColumns(target, theta, boxes).of(rows);
    }

    private double[] linear(List<Branch> branches, long from, int n) {
        double[] sum = new double[n];
        for (Branch branch : branches) {
            double[] eta = branch.fitted().index.values(theta, from, n);
            for (int row = 0; row < n; row++) {
                sum[row] += branch.weight(theta) * eta[row];
            }
        }
        double[] leading = new double[n];
        double[] ranks = new double[n];
        for (Column factor : branches.getFirst().fitted().infinite) {
            factor.read(from, n, ranks);
            Arrays.setAll(leading, row -> LimitingOutcomes.leading(leading[row], ranks[row]));
        }
        Arrays.setAll(sum, row -> LimitingOutcomes.linear(sum[row], leading[row]));
        return sum;
    }

    @Override
    public Column draw(String equation, long seed, boolean latent) {
        int position = model.equation(equation);
        Draws draws = new Draws(model, seed);
        return new Computed(rows, (from, n) -> draws.responses(position, latent, from, n));
    }

    @Override
    public Column drawClass(long seed) {
        Draws draws = new Draws(model, seed);
        return new Computed(rows, draws::classes);
    }

    @Override
    public Scorer scorer(Function<Column, ToDoubleFunction<double[]>> values) {
        return new RowScorer(model, List.copyOf(columns().keySet()), values);
    }
}
