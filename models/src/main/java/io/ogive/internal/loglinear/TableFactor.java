package io.ogive.internal.loglinear;

import io.ogive.Column;
import io.ogive.kernel.BadInputException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * One dimension of a table.
 *
 * @param codes for each row the index of its level, or NaN
 */
public record TableFactor(String name, List<String> levels, Column codes) {
    public TableFactor {
        levels = List.copyOf(levels);
        if (levels.size() < 2) {
            throw new BadInputException("the factor " + name + " has "
                    + (levels.isEmpty() ? "no levels" : "only one level, " + levels.getFirst())
                    + ", but a table needs two or more");
        }
        Set<String> seen = new HashSet<>();
        for (String level : levels) {
            if (!seen.add(level)) {
                throw new BadInputException("the factor " + name + " has the level " + level + " twice");
            }
        }
    }

    int size() {
        return levels.size();
    }
}
