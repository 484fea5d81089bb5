package io.ogive.internal.predict;

import io.ogive.Column;

/** A column that is worked out when it is read, at most {@link Boxes#ROWS} rows at a time. */
record Computed(long size, Chunk chunk) implements Column {

    interface Chunk {
        double[] at(long from, int n);
    }

    @Override
    public void read(long from, int count, double[] into) {
        for (int done = 0; done < count; done += Boxes.ROWS) {
            int n = Math.min(Boxes.ROWS, count - done);
            System.arraycopy(chunk.at(from + done, n), 0, into, done, n);
        }
    }
}
