package io.ogive.internal.predict;

import io.ogive.Column;
import io.ogive.Scorer;
import io.ogive.internal.data.ChoiceSpec;
import io.ogive.internal.data.ModelSpec;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/** What stands behind {@link io.ogive.Predictions}, which documents it. */
public interface Forecast {

    static Forecast of(ModelSpec spec, int classes, Estimates estimates) {
        return new SystemForecast(new FittedEquations(spec, classes, estimates));
    }

    static Forecast of(ChoiceSpec spec, Estimates estimates) {
        return new ChoiceForecast(spec, estimates);
    }

    Map<String, Column> columns(String equation);

    Map<String, Column> columns();

    Column draw(String equation, long seed, boolean latent);

    Column drawClass(long seed);

    Subject subject(String equation);

    Scorer scorer(Function<Column, ToDoubleFunction<double[]>> values);

    /** Refuses a choice, which has no equations to relate. */
    SystemForecast system();
}
