package io.ogive;

/**
 * Endogenous switching, or Roy's model: d is 1 where z'γ + u is positive. There y₁* = x₁'β₁ + e₁ is seen, and elsewhere
 * y₀* = x₀'β₀ + e₀. Each error is correlated with u. No row shows both, so their own correlation is not estimated.
 *
 * {@snippet :
 * Fit fit = EndogenousSwitching.of(Probit.of(union, z), Linear.of(wage, x), Linear.of(wage, x)).fit();
 * fit.parameter("rho(d,y1)");
 * fit.parameter("rho(d,y0)");
 * }
 */
public final class EndogenousSwitching {
    private EndogenousSwitching() {}

    /**
     * Applies each outcome in its own regime, within any condition that it has.
     *
     * @param regime a {@link Probit}, named {@code d} by default
     * @param whenOne named {@code y1} by default
     * @param whenZero named {@code y0} by default
     */
    public static Model of(Equation regime, Equation whenOne, Equation whenZero) {
        Equation probit = Systems.require("probit", "the regime", Systems.orNamed("d", regime, whenOne, whenZero));
        return Model.of(
                probit,
                Systems.whereLevel(probit, 1, Systems.orNamed("y1", whenOne, probit, whenZero)),
                Systems.whereLevel(probit, 0, Systems.orNamed("y0", whenZero, probit, whenOne)));
    }
}
