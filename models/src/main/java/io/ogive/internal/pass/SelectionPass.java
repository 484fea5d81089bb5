package io.ogive.internal.pass;

import io.ogive.internal.data.Block;
import java.lang.foreign.MemorySegment;

/** Finds the categorical equations that are at one level wherever another equation applies, in a table that is packed by row. */
public record SelectionPass(int equations, int outcome) implements Pass {
    /** For each equation, whether its code is the same, and that of a cell, in all the outcome's rows. */
    public boolean[] run(PassRunner runner) {
        double[] sums = runner.run(this);
        double rows = sums[2 * equations];
        boolean[] constant = new boolean[equations];
        for (int j = 0; j < equations; j++) {
            // The sums are of whole numbers, and so exact.
            double code = Math.rint(sums[2 * j] / rows);
            constant[j] = code >= 0 && sums[2 * j] == code * rows && sums[2 * j + 1] == code * code * rows;
        }
        return constant;
    }

    @Override
    public int size() {
        return 2 * equations + 1;
    }

    @Override
    public void add(Block block, Workspace w, double[] sums) {
        int n = block.rows;
        MemorySegment applying = w.applying(block, outcome);
        for (int j = 0; j < equations; j++) {
            MemorySegment codes = w.multiply(1, w.codes(block, j), applying, 0, n);
            sums[2 * j] += w.dot(codes, w.ones, n);
            sums[2 * j + 1] += w.dot(codes, codes, n);
        }
        sums[2 * equations] += w.dot(applying, w.ones, n);
    }
}
