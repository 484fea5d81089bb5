package io.ogive.internal.predict;

import io.ogive.Column;
import io.ogive.Effect;
import io.ogive.internal.linalg.CovarianceForm;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.runtime.Pace;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The passes behind {@link io.ogive.Effects}: one for any number of slopes, and one for many changes from one baseline. */
public final class Averaging {
    /** The changes in one pass. More would share no more work to speak of, and hold more gradients for each chunk. */
    private static final int MOST_CHANGES = 64;

    private final Subject subject;
    private final Column weights;
    private final @Nullable CovarianceForm covariance;
    private final Boxes boxes;

    /** The same outcomes with one variable lower and higher, and the distance between the two. */
    public record Shift(String variable, Subject down, Subject up, Column distance) {}

    /** Takes the parameters' names in the order of their covariance. Without one, no gradient is worked out. */
    public Averaging(Subject subject, Column weights, List<String> names, @Nullable CovarianceForm covariance) {
        this.subject = subject;
        this.weights = onRows("weights", weights);
        this.covariance = covariance == null ? null : covariance.select(order(subject, names));
        boxes = subject.target.boxes(subject.rows);
    }

    private static int[] order(Subject subject, List<String> names) {
        int[] order = names.equals(subject.estimates.names)
                ? Vectors.range(0, names.size())
                : subject.estimates.names.stream().mapToInt(names::indexOf).toArray();
        for (int p = 0; p < order.length; p++) {
            if (order[p] < 0) {
                throw new BadInputException("the covariance lacks " + subject.estimates.names.get(p));
            }
        }
        return order;
    }

    /** A column of the data as one of the subject's rows, which it must fit. */
    private Column onRows(String what, Column column) {
        Column adapted = subject.adapter.apply(column);
        if (adapted.size() != Column.ANY_SIZE && adapted.size() != subject.rows) {
            throw new BadInputException("there are " + column.size() + " " + what + " for " + subject.rows + " rows");
        }
        return adapted;
    }

    /** The average of the outcomes. */
    private List<Effect> level(String variable) {
        SubjectReader reader = new SubjectReader(subject, null, boxes);
        return pass(List.of(variable), List.of(subject), (rows, totals) -> {
            totals.getFirst().compare(subject.target, subject.target, rows);
            SubjectReader.Chunk own = reader.read(rows, null);
            return () -> own.expand(false).addValues(totals.getFirst());
        });
    }

    /** The average of the outcomes, less those of a baseline if there is one. */
    public List<Effect> change(String variable, @Nullable Subject baseline) {
        return baseline == null ? level(variable) : changes(List.of(variable), baseline, List.of(subject));
    }

    /** The same for several like subjects, such as a factor's levels, in place of this one. */
    public List<Effect> changes(List<String> variables, Subject baseline, List<Subject> others) {
        others.forEach(other -> other.requireLike(baseline));
        others.forEach(subject::requireLike);
        List<Effect> effects = new ArrayList<>();
        Boxes shared = subject.target.boxes(subject.rows * others.size());
        SubjectReader base = new SubjectReader(baseline, null, shared);
        for (int from = 0; from < others.size(); from += MOST_CHANGES) {
            int to = Math.min(others.size(), from + MOST_CHANGES);
            List<Subject> sides = others.subList(from, to);
            List<SubjectReader> readers = sides.stream()
                    .map(side -> new SubjectReader(side, base, shared))
                    .toList();
            effects.addAll(pass(variables.subList(from, to), sides, (rows, totals) -> {
                SubjectReader.Chunk before = base.read(rows, null);
                List<SubjectReader.Chunk> after = new ArrayList<>();
                for (int s = 0; s < sides.size(); s++) {
                    after.add(readers.get(s).read(rows, before));
                    totals.get(s).compare(sides.get(s).target, baseline.target, rows);
                }
                return () -> {
                    Totals origin = totals(baseline);
                    before.expand(false).addValues(origin);
                    for (int s = 0; s < sides.size(); s++) {
                        after.get(s).expand(false).addValues(totals.get(s));
                        totals.get(s).add(-1, origin);
                    }
                };
            }));
        }
        return effects;
    }

    /** The average derivative of each outcome by each shift's variable. */
    public List<Effect> slopes(List<Shift> shifts) {
        for (Shift shift : shifts) {
            subject.requireSameTerms(shift.down);
            subject.requireSameTerms(shift.up);
        }
        SubjectReader reader = new SubjectReader(subject, null, boxes);
        List<MovedTerms> moved = shifts.stream()
                .map(shift -> new MovedTerms(shift.down.target, shift.up.target, onRows("distances", shift.distance)))
                .toList();
        List<String> variables = shifts.stream().map(Shift::variable).toList();
        return pass(variables, Collections.nCopies(shifts.size(), subject), (rows, totals) -> {
            SubjectReader.Chunk own = reader.read(rows, null);
            List<List<ExpandedRows.Motion>> motions = new ArrayList<>();
            for (int s = 0; s < shifts.size(); s++) {
                totals.get(s).compare(shifts.get(s).down.target, shifts.get(s).up.target, rows);
                motions.add(moved.get(s).read(rows));
            }
            return () -> {
                ExpandedRows f = own.expand(true);
                for (int s = 0; s < motions.size(); s++) {
                    for (ExpandedRows.Motion motion : motions.get(s)) {
                        f.addSlope(motion, totals.get(s));
                    }
                }
            };
        });
    }

    private Totals totals(Subject side) {
        return new Totals(side, covariance != null);
    }

    private record Part(Counted rows, List<Totals> totals) {}

    /** The reader takes a chunk and empty totals for each variable, and returns the work that fills them. */
    private List<Effect> pass(
            List<String> variables, List<Subject> sides, BiFunction<Counted, List<Totals>, Runnable> reader) {
        List<Totals> totals = sides.stream().map(this::totals).toList();
        double[] weight = {0};
        int chunkRows = subject.target.chunkRows();
        long parameters = subject.estimates.values.length;
        long perVariable = subject.target.names().size() * parameters + 8L * chunkRows;
        Pace.current()
                .<Part>pass(
                        subject.target.names().getFirst(),
                        subject.rows,
                        chunkRows,
                        parameters * chunkRows + sides.size() * perVariable,
                        (from, n) -> {
                            Counted rows = new Counted(subject, weights, from, n);
                            Part part = new Part(
                                    rows, sides.stream().map(this::totals).toList());
                            Runnable work = rows.weights.length == 0 ? () -> {} : reader.apply(rows, part.totals);
                            return () -> {
                                work.run();
                                return part;
                            };
                        },
                        part -> {
                            weight[0] += Arrays.stream(part.rows.weights).sum();
                            for (int s = 0; s < totals.size(); s++) {
                                totals.get(s).take(part.totals.get(s), part.rows);
                            }
                        });
        return IntStream.range(0, totals.size())
                .boxed()
                .flatMap(s -> totals.get(s).effects(variables.get(s), weight[0], covariance).stream())
                .toList();
    }
}
