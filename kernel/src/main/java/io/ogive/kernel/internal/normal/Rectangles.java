package io.ogive.kernel.internal.normal;

import static io.ogive.kernel.internal.simd.Columns.get;
import static io.ogive.kernel.internal.simd.Columns.set;

import io.ogive.kernel.internal.simd.Columns;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/**
 * The probabilities of two ranges together, whichever way each row's are open. They are the product of the two alone plus, for each
 * corner (h, k), ±(1/2π) ∫ exp((2hk sin θ - h² - k²)/(2 cos² θ)) dθ from 0 to asin ρ, by the rules of Genz (2004).
 */
final class Rectangles {
    /** Each rule has an absolute error of about 1e-15 up to its correlation. */
    private static final double[] REACH = {0.3, 0.75, 0.925};

    private static final Quadrature[] RULES = {
        Quadrature.gaussLegendre(6), Quadrature.gaussLegendre(12), Quadrature.gaussLegendre(20)
    };

    /** Of a smaller probability that error would leave under eight digits. */
    private static final double LEAST_MASS = 1e-7;

    /** So far past its other end and past zero, an end is as good as infinite. */
    private static final double FAR = 40;

    private final Scratch s;
    private final ExactBoxes boxes;
    private final int[] gathered = new int[Columns.ROWS];

    Rectangles(Scratch scratch) {
        s = scratch;
        boxes = new ExactBoxes(scratch);
    }

    /** A new column of the log probabilities in the rows whose indicator says that both are ranges, and of zero in the others. */
    MemorySegment logMass(NormalCells a, NormalCells b, double rho, MemorySegment both) {
        int n = a.rows;
        MemorySegment log = s.take();
        int mark = s.mark();
        int rule = 0;
        while (rule < RULES.length && Math.abs(rho) > REACH[rule]) {
            rule++;
        }
        MemorySegment mass = rule < RULES.length ? mass(a, b, rho, RULES[rule]) : s.constant(0, n);
        s.loops.multiplyAdd(1, mass, both, s.affine(-1, both, 1, n), mass, n);
        s.loops.log(mass, log, n);
        int first = s.loops.firstOutside(mass, LEAST_MASS, 2, 0, n);
        for (int sign = -1; sign <= 1 && first < n; sign += 2) {
            int count = 0;
            for (int row = first; row < n; row++) {
                if (get(mass, row) < LEAST_MASS && get(a.signs[0], row) * get(b.signs[0], row) == sign) {
                    gathered[count++] = row;
                }
            }
            if (count > 0) {
                redo(new NormalCells[] {a, b}, sign * rho, count, log);
            }
        }
        s.release(mark);
        return log;
    }

    private MemorySegment mass(NormalCells a, NormalCells b, double rho, Quadrature rule) {
        int n = a.rows;
        double angle = StrictMath.asin(rho);
        double[] sines = new double[rho == 0 ? 0 : rule.nodes().length];
        for (int node = 0; node < sines.length; node++) {
            sines[node] = StrictMath.sin(angle * rule.nodes()[node]);
        }
        MemorySegment mass = s.multiply(1, a.mass, b.mass, 0, n);
        for (int e = 0; e < a.ends.length; e++) {
            for (int f = 0; f < b.ends.length; f++) {
                int mark = s.mark();
                MemorySegment product = s.multiply(1, a.ends[e], b.ends[f], 0, n);
                MemorySegment squares = s.multiply(0.5, a.ends[e], a.ends[e], 0, n);
                s.loops.multiplyAdd(0.5, b.ends[f], b.ends[f], squares, squares, n);
                MemorySegment sum = s.constant(0, n);
                MemorySegment term = s.take();
                for (int node = 0; node < sines.length; node++) {
                    double per = 1 / (1 - sines[node] * sines[node]);
                    s.loops.add(sines[node] * per, product, -per, squares, term, n);
                    s.loops.exp(term, term, n);
                    s.accumulate(rule.weights()[node], term, sum, n);
                }
                s.loops.multiply(1, a.signs[e], b.signs[f], 0, term, n);
                s.loops.multiplyAdd(angle / (2 * Math.PI), term, sum, mass, mass, n);
                s.release(mark);
            }
        }
        return mass;
    }

    /** Hands the gathered rows to {@link ExactBoxes}, reflected so that each range is closed below. */
    private void redo(NormalCells[] sides, double rho, int count, MemorySegment log) {
        MemorySegment[] lower = {s.take(), s.take()};
        @Nullable MemorySegment[] width = new MemorySegment[2];
        for (int k = 0; k < 2; k++) {
            MemorySegment span = s.take();
            for (int i = 0; i < count; i++) {
                double end = get(sides[k].signs[0], gathered[i]) * get(sides[k].ends[0], gathered[i]);
                set(lower[k], i, end);
                set(span, i, Math.min(get(sides[k].width, gathered[i]), Math.abs(end) + FAR));
            }
            width[k] = sides[k].ends.length == 1 ? null : span;
        }
        MemorySegment exact = boxes.logMass(new Box(lower, width, new double[][] {{1, rho}, {rho, 1}}, count));
        for (int i = 0; i < count; i++) {
            set(log, gathered[i], get(exact, i));
        }
    }
}
