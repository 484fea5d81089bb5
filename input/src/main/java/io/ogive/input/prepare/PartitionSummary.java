package io.ogive.input.prepare;

import io.ogive.input.table.ColumnProfile;
import io.ogive.input.value.SampleFingerprint;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What some partitions say of the whole table, for {@link PartitionedFormulas#resolve}. Immutable. */
public final class PartitionSummary implements Serializable {
    private static final long serialVersionUID = 1;

    /**
     * One partition.
     *
     * @param refusal what is wrong with its rows, whatever the others hold
     */
    record Counts(
            long rows,
            Map<String, Long> dropped,
            long incomplete,
            SampleFingerprint sample,
            List<String> binary,
            @Nullable String refusal)
            implements Serializable {}

    final TreeMap<Integer, Counts> partitions;
    final ArrayList<ColumnProfile.Tally> tallies;
    final LevelExamples examples;

    PartitionSummary(Map<Integer, Counts> partitions, List<ColumnProfile.Tally> tallies, LevelExamples examples) {
        this.partitions = new TreeMap<>(partitions);
        this.tallies = new ArrayList<>(tallies);
        this.examples = examples;
    }

    /** Associative and commutative. Each partition must be merged once. */
    public PartitionSummary merge(PartitionSummary other) {
        Map<Integer, Counts> both = new TreeMap<>(partitions);
        other.partitions.forEach((index, counts) -> {
            if (both.put(index, counts) != null) {
                throw new IllegalArgumentException("two partitions have the index " + index);
            }
        });
        List<ColumnProfile.Tally> sums = new ArrayList<>();
        for (int c = 0; c < tallies.size(); c++) {
            sums.add(tallies.get(c).plus(other.tallies.get(c)));
        }
        return new PartitionSummary(both, sums, examples.plus(other.examples));
    }
}
