package io.ogive.internal.model;

import java.util.List;

/** A problem whose likelihood may have several maxima, which differ in its correlations. */
interface MultimodalProblem extends Problem {

    /** The positions in θ of the correlations' parameters. */
    int[] correlationPositions();

    /** Sets of those positions to move away from zero together, each giving starts of its own. */
    List<int[]> directionsToSearch();

    /** The same problem on few enough rows to search; itself if it has few. */
    MultimodalProblem forSearching();
}
