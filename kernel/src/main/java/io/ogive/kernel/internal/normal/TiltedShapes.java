package io.ogive.kernel.internal.normal;

import io.ogive.kernel.internal.simd.Loops;
import io.ogive.kernel.internal.simd.RowMatrices;
import java.lang.foreign.MemorySegment;

/**
 * How each tilted distribution of {@link PropagatedBoxes} departs from a normal one, and what follows for the whole box. All is in
 * the standardised coordinates u, whose correlations under the approximation are R. A point has u = 0.
 */
public final class TiltedShapes {
    /** No density is left this far out, and its powers are finite. */
    private static final double FAR = 1e10;

    /** The covariance of the coordinates with u. */
    public final RowMatrices loadings;

    /** The third, fourth and fifth cumulants of each u. */
    public final RowMatrices third;

    public final RowMatrices fourth;
    private final RowMatrices fifth;

    /** R less its diagonal. */
    public final RowMatrices correlations;

    /** For each coordinate, in two columns for its lower and upper end: that end's u, and the tilted density there. */
    public final RowMatrices ends;

    public final RowMatrices densities;

    /** Likewise the slope of the cavity's log density. */
    public final RowMatrices slopes;

    private final MatrixScratch m;
    private final Scratch s;
    private final int n;

    public TiltedShapes(PropagatedBoxes boxes) {
        m = boxes.m;
        s = m.columns;
        n = m.n;
        int size = boxes.size;
        third = m.take(size, 1);
        fourth = m.take(size, 1);
        fifth = m.take(size, 1);
        ends = m.take(size, 2);
        densities = m.take(size, 2);
        slopes = m.take(size, 2);
        RowMatrices perSd = m.take(size, 1);
        for (int k = 0; k < size; k++) {
            int mark = s.mark();
            PropagatedBoxes.Cavity cavity = boxes.cavity(k);
            describe(k, cavity);
            m.loops.root(cavity.marginalVariance(), perSd.get(k), n);
            s.loops.divide(s.affine(-1, boxes.isPoint.get(k), 1, n), perSd.get(k), perSd.get(k), n);
            s.release(mark);
        }
        loadings = m.scaleColumns(m.unpack(boxes.covariance, size), perSd);
        correlations = m.scaleRows(perSd, loadings);
        m.copy(0, correlations.diagonal(), correlations.diagonal());
    }

    /**
     * With t and v the mean and variance of a standard normal on a range, and f the density of u at an end, partial integration
     * gives E uᵏ⁺¹ = (k E uᵏ⁻¹ + f(a) aᵏ - f(b) bᵏ)/v - t E uᵏ/√v.
     */
    private void describe(int k, PropagatedBoxes.Cavity cavity) {
        Loops loops = s.loops;
        MemorySegment sd = s.take();
        m.loops.root(s.ranges.variance, sd, n);
        MemorySegment perSd = s.take();
        loops.divide(s.ones, sd, perSd, n);
        MemorySegment[] terms = new MemorySegment[2];
        for (int end = 0; end < 2; end++) {
            MemorySegment z = s.take();
            loops.clamp(end == 0 ? cavity.a() : cavity.b(), -FAR, FAR, z, n);
            MemorySegment density = end == 0 ? s.ranges.lowerDensity : s.ranges.upperDensity;
            loops.divide(density, cavity.sd(), densities.get(k, end), n);
            loops.divide(s.affine(-1, z, 0, n), cavity.sd(), slopes.get(k, end), n);
            loops.multiply(1, s.add(1, z, -1, s.ranges.mean, n), perSd, 0, ends.get(k, end), n);
            terms[end] = s.multiply(1, s.multiply(1, density, sd, 0, n), ends.get(k, end), 0, n);
        }
        MemorySegment perVariance = s.multiply(1, perSd, perSd, 0, n);
        MemorySegment drift = s.multiply(1, s.ranges.mean, perSd, 0, n);
        MemorySegment[] moments = {s.constant(0, n), s.ones, third.get(k), fourth.get(k), fifth.get(k)};
        for (int power = 2; power <= 4; power++) {
            for (int end = 0; end < 2; end++) {
                loops.multiply(1, terms[end], ends.get(k, end), 0, terms[end], n);
            }
            MemorySegment sum = s.add(1, terms[0], -1, terms[1], n);
            s.accumulate(power, moments[power - 2], sum, n);
            loops.multiply(1, sum, perVariance, 0, sum, n);
            loops.multiplyAdd(-1, drift, moments[power - 1], sum, moments[power], n);
        }
        s.accumulate(-3, s.ones, fourth.get(k), n);
        s.accumulate(-10, third.get(k), fifth.get(k), n);
    }

    /**
     * What each pair of coordinates adds to the approximation, to the third power of their correlation (Opper, Paquet and
     * Winther 2013). The log probability gains G = Σ κ₃κ₃R³/6 + κ₄κ₄R⁴/24, and the moments gain the derivatives of G by the
     * approximation's mean and covariance. It is an asymptotic series, good where R is small, as it is among many equations.
     */
    public BoxChanges pairTerms() {
        RowMatrices squares = m.elementwise(1, correlations, correlations);
        RowMatrices cubes = m.elementwise(1, squares, correlations);
        RowMatrices withThird = m.product(1.0 / 6, cubes, third);
        RowMatrices byCovariance = m.scaleColumns(m.scaleRows(fourth, cubes), fourth);
        RowMatrices logMass = m.product(0.5, third.transpose(), withThird);
        m.loops.product(
                1.0 / 48,
                m.product(1, m.elementwise(1, cubes, correlations), fourth).transpose(),
                fourth,
                true,
                logMass,
                n);
        m.copy(1.0 / 6, byCovariance, byCovariance);
        m.add(0.5, m.scaleColumns(m.scaleRows(third, squares), third), byCovariance);
        m.loops.elementwise(1, fifth, withThird, false, byCovariance.diagonal(), n);

        RowMatrices second = m.zeros(RowMatrices.packedSize(loadings.rows()), 1);
        m.addPacked(1, m.product(1, m.product(1, loadings, byCovariance), loadings.transpose()), second);
        return new BoxChanges(logMass.get(0), m.product(1, loadings, m.elementwise(1, fourth, withThird)), second);
    }
}
