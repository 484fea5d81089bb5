package io.ogive.internal.shard;

import io.ogive.Model;
import io.ogive.MultinomialProbit;
import io.ogive.Prior;
import io.ogive.internal.data.ChoiceSpec;
import io.ogive.internal.data.ModelSpec;
import io.ogive.internal.sampling.PriorSpec;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The way from public classes to what they describe, which they keep out of their own surface. */
public final class SpecAccess {
    private static volatile @Nullable Function<Model, ModelSpec> models;
    private static volatile @Nullable Function<Prior, PriorSpec> priors;
    private static volatile @Nullable Function<MultinomialProbit, ChoiceSpec> choices;

    private SpecAccess() {}

    /** {@link Model} calls this as it is loaded, and so before there is one. */
    public static void register(Function<Model, ModelSpec> ofModel, Function<Prior, PriorSpec> ofPrior) {
        models = ofModel;
        priors = ofPrior;
    }

    /** {@link MultinomialProbit} does likewise. */
    public static void register(Function<MultinomialProbit, ChoiceSpec> ofChoice) {
        choices = ofChoice;
    }

    public static ChoiceSpec of(MultinomialProbit choice) {
        return Objects.requireNonNull(choices).apply(choice);
    }

    public static ModelSpec of(Model model) {
        return Objects.requireNonNull(models).apply(model);
    }

    static PriorSpec of(Prior prior) {
        return Objects.requireNonNull(priors).apply(prior);
    }
}
