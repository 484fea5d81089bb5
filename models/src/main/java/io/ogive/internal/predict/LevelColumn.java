package io.ogive.internal.predict;

import io.ogive.Column;
import io.ogive.LevelEffects;
import java.util.function.DoubleUnaryOperator;

/** A function of each row's level, times another column. */
record LevelColumn(Column levels, DoubleUnaryOperator ofLevel, Column multiplier) implements Column {
    /** Takes what stands for the effect of a level that has none. */
    static LevelColumn effects(Column levels, LevelEffects effects, double otherwise, Column multiplier) {
        return new LevelColumn(
                levels,
                level -> {
                    int index = effects.indexOf(level);
                    return index < 0 ? otherwise : effects.estimate(index);
                },
                multiplier);
    }

    /** The multiplier in the rows whose level has no effect, and zero in the others. */
    static LevelColumn unseen(Column levels, LevelEffects effects, Column multiplier) {
        return new LevelColumn(levels, level -> effects.indexOf(level) < 0 ? 1 : 0, multiplier);
    }

    @Override
    public long size() {
        return levels.size() == ANY_SIZE ? multiplier.size() : levels.size();
    }

    @Override
    public void read(long from, int count, double[] into) {
        double[] z = new double[count];
        multiplier.read(from, count, z);
        levels.read(from, count, into);
        for (int row = 0; row < count; row++) {
            into[row] = ofLevel.applyAsDouble(into[row]) * z[row];
        }
    }
}
