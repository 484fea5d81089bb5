package io.ogive;

import io.ogive.internal.data.EquationSpec;
import io.ogive.internal.data.ModelSpec;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** What the named systems share: checks of kind, default names, and the conditions that a probit sets. */
final class Systems {
    private static final String UNNAMED = "y";

    private Systems() {}

    /** Refuses an equation of another kind. */
    static Equation require(String kind, String role, Equation equation) {
        String actual = equation.spec.response().kind();
        if (!actual.equals(kind)) {
            throw new BadInputException(role + " must be " + kind + ", but " + equation.spec.name() + " is " + actual
                    + "; Model.of takes any mix of equations");
        }
        return equation;
    }

    /** Two or more equations of one kind, {@link #numbered}. */
    static Model allOfKind(String kind, String model, Equation... equations) {
        if (equations.length < 2) {
            throw new BadInputException(model + " needs two or more equations, but has " + equations.length);
        }
        List<Equation> named = numbered(equations);
        named.forEach(equation -> require(kind, "each equation of " + model, equation));
        return Model.of(named);
    }

    /** Of several equations, those without a name become y1, y2 and so on, by their indices. */
    static List<Equation> numbered(Equation... equations) {
        List<Equation> named = new ArrayList<>();
        for (Equation equation : equations) {
            named.add(equations.length == 1 ? equation : orNamed(UNNAMED + (named.size() + 1), equation, equations));
        }
        return named;
    }

    /** Names an equation that has no name of its own, with underscores until no other equation has the same. */
    static Equation orNamed(String name, Equation equation, Equation... others) {
        return orNamed(
                name,
                equation,
                Arrays.stream(others).map(other -> other.spec.name()).toList());
    }

    static Equation orNamed(String name, Equation equation, List<String> taken) {
        if (!equation.spec.name().equals(UNNAMED)) {
            return equation;
        }
        return taken.contains(name) ? orNamed(name + "_", equation, taken) : equation.named(name);
    }

    /** Narrows an equation to the rows in which a probit applies and shows a level. */
    static Equation whereLevel(Equation probit, int level, Equation equation) {
        return equation.where(new AtLevel(probit.spec.condition(), response(probit), level, equation.spec.condition()));
    }

    /** Adds a probit's response as the last regressor, unless the equation has that column or a term of its name. */
    static Equation withRegressor(Equation probit, Equation equation) {
        EquationSpec spec = equation.spec;
        if (spec.regressors().contains(response(probit)) || spec.terms().contains(probit.spec.name())) {
            return equation;
        }
        List<String> terms = new ArrayList<>(spec.terms());
        List<Column> regressors = new ArrayList<>(spec.regressors());
        terms.add(probit.spec.name());
        regressors.add(response(probit));
        return new Equation(new EquationSpec(
                spec.name(),
                spec.response(),
                terms,
                regressors,
                spec.offset(),
                spec.condition(),
                spec.scale(),
                spec.groups()));
    }

    private static Column response(Equation probit) {
        return probit.spec.response().inputs().getFirst();
    }

    /** An equation's own condition where the probit applies at a level, and zero elsewhere. */
    private record AtLevel(Column applies, Column response, int level, Column own) implements Column {
        @Override
        public long size() {
            List<Column> parts = List.of(applies, response, own);
            return parts.stream().allMatch(part -> part.size() == ANY_SIZE) ? ANY_SIZE : ModelSpec.commonSize(parts);
        }

        @Override
        public void read(long from, int count, double[] into) {
            double[] applying = new double[count];
            double[] levels = new double[count];
            applies.read(from, count, applying);
            response.read(from, count, levels);
            own.read(from, count, into);
            for (int row = 0; row < count; row++) {
                into[row] = applying[row] != 0 && levels[row] == level ? into[row] : 0;
            }
        }
    }
}
