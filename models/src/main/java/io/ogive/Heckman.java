package io.ogive;

/**
 * Heckman's (1979) selection model: d is 1 where z'γ + u is positive, and only there is y* = x'β + e seen. The errors are
 * jointly normal with correlation ρ. Without a regressor in z that x lacks, only normality identifies ρ.
 *
 * {@snippet :
 * Model model = Heckman.of(Probit.of(works, z), Linear.of(wage, x));
 * model.fit().parameter("rho(d,y)");
 * model.fit(Fitting.defaults().method(Method.TWOSTEP)).parameter("lambda(y)");
 * }
 */
public final class Heckman {
    private Heckman() {}

    /**
     * Applies the outcome where the selection is 1, within any condition that it has.
     *
     * @param selection a {@link Probit}, named {@code d} by default
     * @param outcome of any kind that a system takes. In the other rows its columns may hold anything
     */
    public static Model of(Equation selection, Equation outcome) {
        Equation probit = Systems.require("probit", "the selection", Systems.orNamed("d", selection, outcome));
        return Model.of(probit, Systems.whereLevel(probit, 1, outcome));
    }
}
