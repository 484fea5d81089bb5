package io.ogive.internal.data;

import io.ogive.Column;
import io.ogive.RowSource;
import io.ogive.internal.levels.Clusters;
import io.ogive.internal.levels.LevelCodes;
import io.ogive.kernel.BadInputException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Reads the rows' clusters a chunk at a time, and numbers their {@linkplain Clusters cells} as they come. */
final class ClusterReader {
    private final List<Column> columns;
    private final RowSource source;
    private final double[][] values;
    private final LevelCodes first = new LevelCodes();
    private final LevelCodes second = new LevelCodes();

    /** A pair's key has its first cluster's number in the high half, and its second's in the low. */
    private final LevelCodes pairs = new LevelCodes();

    ClusterReader(ClusterColumns clusters, RowSource source, int chunkRows) {
        columns = clusters.columns();
        this.source = source;
        values = new double[columns.size()][chunkRows];
    }

    void read(long from, int rows) {
        for (int way = 0; way < values.length; way++) {
            columns.get(way).read(from, rows, values[way]);
        }
    }

    /** Of a row in use, in the chunk that was read last. */
    int cell(long from, int row) {
        for (double[] way : values) {
            if (Double.isNaN(way[row])) {
                throw new BadInputException("a cluster is missing (" + source.locate(from + row) + ")");
            }
        }
        int cluster = first.code(values[0][row]);
        return isTwoWay() ? pairs.codeOfKey((long) cluster << Integer.SIZE | second.code(values[1][row])) : cluster;
    }

    /** What tells each cell from the others. For one way it is the cluster's value, on which a table's parts agree. */
    double[] cellValues() {
        return isTwoWay()
                ? IntStream.range(0, pairs.size()).asDoubleStream().toArray()
                : IntStream.range(0, first.size()).mapToDouble(first::value).toArray();
    }

    /** Those of the whole table. Only a table of one part is clustered two ways. */
    Clusters clusters(Survey whole) {
        if (!isTwoWay()) {
            return Clusters.oneWay(whole.clusters());
        }
        int[] ofFirst = new int[pairs.size()];
        int[] ofSecond = new int[pairs.size()];
        Arrays.setAll(ofFirst, cell -> (int) (pairs.key(cell) >>> Integer.SIZE));
        Arrays.setAll(ofSecond, cell -> (int) pairs.key(cell));
        return Clusters.twoWay(ofFirst, ofSecond);
    }

    private boolean isTwoWay() {
        return values.length == 2;
    }
}
