package io.ogive;

import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.List;

/**
 * An endogenous treatment with any number of responses (Smith Ramírez 2007): d is 1 where z'γ + u is positive, and
 * yⱼ* = xⱼ'βⱼ + αⱼd + eⱼ. All errors are jointly normal, and each response may be censored or of any other kind.
 *
 * {@snippet :
 * Fit fit = TreatmentEffects.of(Probit.of(d, z), Tobit.of(cover, x1).lower(0), Tobit.of(crops, x2).lower(0)).fit();
 * fit.parameter("y1~d");
 * }
 */
public final class TreatmentEffects {
    private TreatmentEffects() {}

    /**
     * Adds the treatment as the last regressor of each response that has neither its column nor a term of its name.
     *
     * @param treatment a {@link Probit}, named {@code d} by default, or {@code d_} if that name is in use
     * @param responses one or more. Of several, those without names become {@code y1}, {@code y2} and so on
     */
    public static Model of(Equation treatment, Equation... responses) {
        if (responses.length == 0) {
            throw new BadInputException("a treatment model needs one or more responses");
        }
        List<Equation> named = Systems.numbered(responses);
        Column treated = treatment.spec.response().inputs().getFirst();
        // A regressor that merely has the default name must not pass for the treatment.
        List<String> taken = new ArrayList<>();
        for (Equation response : named) {
            taken.add(response.spec.name());
            int index = response.spec.terms().indexOf("d");
            if (index < 0 || !response.spec.regressors().get(index).equals(treated)) {
                taken.addAll(response.spec.terms());
            }
        }
        Equation probit = Systems.require("probit", "the treatment", Systems.orNamed("d", treatment, taken));
        List<Equation> equations = new ArrayList<>(List.of(probit));
        named.forEach(response -> equations.add(Systems.withRegressor(probit, response)));
        return Model.of(equations);
    }
}
