package io.ogive.workflow;

import io.ogive.Group;
import io.ogive.input.predict.EffectRequest;
import io.ogive.input.predict.EffectRequest.Measure;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What {@link FittedModel#effects(Data, EffectOptions)} averages, and where. The methods follow the options of {@code ogive
 * effects}, and those that take several values add them to any given before. Immutable.
 *
 * {@snippet :
 * EffectOptions.defaults().margins().at("kids=0,1", "age=30..60 by 10").by("city").contrast("kids")
 * }
 */
public final class EffectOptions {
    final EffectRequest request;
    final @Nullable Group group;

    private EffectOptions(EffectRequest request, @Nullable Group group) {
        this.request = request;
        this.group = group;
    }

    /** The effects of every variable, over all the rows as they are. */
    public static EffectOptions defaults() {
        return new EffectOptions(EffectRequest.of(List.of()), null);
    }

    /** Only the effects of these. */
    public EffectOptions variables(String... names) {
        return measuring(more(request.variables(), names), request.measure());
    }

    /** The average outcomes themselves, in place of effects on them. */
    public EffectOptions margins() {
        return measuring(request.variables(), Measure.MARGIN);
    }

    public EffectOptions elasticity(Elasticity kind) {
        return measuring(request.variables(), Measure.valueOf(kind.name()));
    }

    /** Holds variables at each point of a grid. Each is given as {@code kids=0,1}, {@code age=mean} or {@code age=30..60 by 5}. */
    public EffectOptions at(String... values) {
        return placed(more(request.at(), values), request.by(), request.condition(), request.contrasts());
    }

    /** Averages within each group that these columns make. */
    public EffectOptions by(String... columns) {
        return placed(request.at(), more(request.by(), columns), request.condition(), request.contrasts());
    }

    /** Averages only the rows that meet a condition, such as {@code age > 40}. It replaces any earlier one. */
    public EffectOptions where(String condition) {
        return placed(request.at(), request.by(), condition, request.contrasts());
    }

    /** Gives differences from the first value of a variable of {@link #at} or a column of {@link #by}; with two, their differences. */
    public EffectOptions contrast(String... names) {
        return placed(request.at(), request.by(), request.condition(), more(request.contrasts(), names));
    }

    /** Whose random or absorbed effects each row has. */
    public EffectOptions group(Group whose) {
        return new EffectOptions(request, whose);
    }

    private EffectOptions measuring(List<String> variables, Measure measure) {
        return new EffectOptions(
                new EffectRequest(
                        variables, measure, request.at(), request.by(), request.condition(), request.contrasts()),
                group);
    }

    private EffectOptions placed(List<String> at, List<String> by, @Nullable String condition, List<String> contrasts) {
        return new EffectOptions(
                new EffectRequest(request.variables(), request.measure(), at, by, condition, contrasts), group);
    }

    private static List<String> more(List<String> before, String[] added) {
        return Stream.concat(before.stream(), Stream.of(added)).toList();
    }
}
