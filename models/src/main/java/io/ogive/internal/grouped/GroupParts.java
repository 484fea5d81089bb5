package io.ogive.internal.grouped;

import io.ogive.internal.linalg.Vectors;
import java.io.Serializable;
import java.util.List;

/** The parts of a table, each of which holds whole groups: one on this machine, or several on others. */
public interface GroupParts {
    /** Work on one part. Its result is serialisable, and not null. */
    interface Task<T> extends Serializable {
        T on(GroupPart part);
    }

    /** The results in the parts' order. */
    <T> List<T> map(Task<T> task);

    /** The sum of the parts' statistics. */
    default double[] sum(Task<double[]> task) {
        return map(task).stream()
                .reduce((sum, part) -> Vectors.plus(sum, 1, part))
                .orElseThrow();
    }

    static GroupParts of(GroupPart only) {
        return new GroupParts() {
            @Override
            public <T> List<T> map(Task<T> task) {
                return List.of(task.on(only));
            }
        };
    }
}
