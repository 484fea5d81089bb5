package io.ogive.internal.optimize;

import io.ogive.FitListener;
import io.ogive.Iteration;
import io.ogive.internal.runtime.Call;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** The points that a search has visited, and the limits on going further. Algorithms that take turns share one. */
public final class Path {
    /** A start may lie far out, so the edge of the space ends a search only after this many steps. */
    private static final int GRACE = 10;

    private final List<Iteration> points = new ArrayList<>();
    private final int limit;
    private final Predicate<double[]> atEdge;
    private final FitListener listener;
    private final long startNanos = System.nanoTime();
    private String lastStep = "start";
    private int steps;
    private long pause = Long.MAX_VALUE;

    /**
     * Starts an empty path.
     *
     * @param atEdge whether a point is so near a boundary that double precision can go no further
     */
    public Path(int limit, Predicate<double[]> atEdge) {
        this(limit, atEdge, FitListener.NONE);
    }

    /** The same, reporting each iteration to a listener. */
    public Path(int limit, Predicate<double[]> atEdge, FitListener listener) {
        this.listener = listener;
        this.limit = limit;
        this.atEdge = atEdge;
    }

    /** An empty path with the same limits, for one of several searches. */
    public Path fresh() {
        return new Path(limit, atEdge, listener);
    }

    /** An empty path with the same edges and a limit of its own, and no listener. */
    Path fresh(int mostSteps) {
        return new Path(mostSteps, atEdge);
    }

    /** Makes this empty path a copy of the search that won. */
    public void follow(Path winner) {
        points.addAll(winner.points);
        steps = winner.steps;
    }

    /** Records the current point. A second record of it, by the algorithm that takes over, replaces the first. */
    public void visit(double logLikelihood, double criterion) {
        if (points.size() > steps) {
            points.removeLast();
        }
        points.add(new Iteration(steps, lastStep, logLikelihood, criterion, (System.nanoTime() - startNanos) * 1e-9));
        listener.iteration(points.getLast());
        Call.stopIfInterrupted();
    }

    /** Notes that a step of some kind was taken. */
    public void step(String kind) {
        Call.stopIfInterrupted();
        lastStep = kind;
        steps++;
    }

    public int steps() {
        return steps;
    }

    public boolean isExhausted() {
        return steps >= Math.min(limit, pause);
    }

    /** Lets it count as exhausted after so many more steps, until the next call. */
    void pauseAfter(int more) {
        pause = (long) steps + more;
    }

    public boolean hasLeftTheInterior(double[] theta) {
        return steps >= GRACE && atEdge.test(theta);
    }

    public List<Iteration> points() {
        return List.copyOf(points);
    }
}
