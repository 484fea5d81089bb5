package io.ogive.internal.shard;

import io.ogive.Fitting;
import io.ogive.internal.data.GroupSpec;
import io.ogive.internal.data.ModelSpec;
import io.ogive.internal.grouped.GroupPart;
import io.ogive.internal.grouped.GroupParts;
import io.ogive.internal.grouped.Grouping;
import io.ogive.internal.grouped.RandomDesign;
import io.ogive.internal.grouped.RandomProblem;
import io.ogive.internal.grouped.RandomSource;
import io.ogive.internal.grouped.SlopeMoments;
import io.ogive.internal.model.PackedProblem;
import io.ogive.internal.pass.PackedData;
import io.ogive.kernel.BadInputException;
import java.util.Arrays;
import java.util.List;

/** Random effects on a table whose parts each hold whole groups. Every task carries what a part needs to number its levels again. */
final class ShardGroups implements GroupParts {
    private final ShardRunner runner;
    private final PackedData data;
    private final boolean centred;
    private final SlopeMoments[] slopes;

    private ShardGroups(ShardRunner runner, PackedData data, boolean centred) {
        this.runner = runner;
        this.data = data;
        this.centred = centred;
        List<SlopeMoments[]> parts = runner.map(Shard::slopeMoments);
        slopes = new SlopeMoments[parts.getFirst().length];
        Arrays.setAll(
                slopes,
                s -> parts.stream()
                        .map(part -> part[s])
                        .reduce(SlopeMoments::plus)
                        .orElseThrow());
    }

    /** Refuses, before any row is packed, the effects that tie rows of different parts together. */
    static void requireNested(ModelSpec spec) {
        List<String> names = spec.equations().stream()
                .flatMap(equation -> equation.groups().factors().stream())
                .map(GroupSpec.Factor::name)
                .distinct()
                .sorted()
                .toList();
        if (spec.equations().stream()
                        .anyMatch(equation -> !equation.groups().absorbed().isEmpty())
                || names.size() > 2
                || (names.size() == 2 && !Grouping.isNamedWithin(names.getLast(), names.getFirst()))) {
            throw new BadInputException("absorbed or crossed effects tie together rows of different partitions, which"
                    + " take random effects of one factor, or of two written as a/b; use the model on one machine");
        }
    }

    static RandomProblem problem(ShardRunner runner, PackedData data, boolean centred) {
        ShardGroups parts = new ShardGroups(runner, data, centred);
        RandomDesign design = RandomSource.outline(data, parts.map(GroupPart::outlines), parts.slopes, centred);
        return new RandomProblem(design, PackedProblem.of(data, Fitting.defaults()), parts);
    }

    @Override
    public <T> List<T> map(Task<T> task) {
        byte[] bytes = Passes.write(task, data.dataset).bytes();
        SlopeMoments[] moments = slopes;
        boolean centres = centred;
        return runner.map(shard -> shard.onGroups(bytes, moments, centres));
    }
}
