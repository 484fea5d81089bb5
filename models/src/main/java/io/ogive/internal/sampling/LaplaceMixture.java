package io.ogive.internal.sampling;

import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * The Laplace approximation at each mode of a posterior, weighted by its mass, as a source of starts and proposals.
 *
 * <p>An independence sampler sticks wherever its target has the heavier tail (Mengersen and Tweedie 1996). A share of the
 * proposals is therefore Student's t, which makes a defensive mixture (Hesterberg 1995).
 */
final class LaplaceMixture {
    private static final double DEFENSIVE_SHARE = 0.04;

    /** Even, so that Γ((ν + p)/2)/Γ(ν/2) needs only Γ of halves, and χ² is a sum of exponentials. */
    private static final int DEGREES = 4;

    /** A mode with less of the highest one's mass would not show in any run. */
    private static final double NEGLIGIBLE = 1e-6;

    /** The approximation can misjudge a skewed mode's mass, so each gets at least about this share of the proposals. */
    private static final double LEAST_SHARE = 0.05;

    /** The best scale of a random walk, times the root of the dimension (Roberts, Gelman and Gilks 1997). */
    private static final double STEP = 2.38;

    /** A local maximum of the log posterior, and minus its Hessian there. */
    @SuppressWarnings("ArrayRecordComponent")
    record Component(double[] mode, double logDensity, Matrix information, Cholesky factor) {
        Component(double[] mode, double logDensity, Matrix information) {
            this(mode, logDensity, information, Cholesky.require(information));
        }

        double logMass() {
            return logDensity - 0.5 * factor.logDeterminant();
        }

        /** The squared distance from the mode, in standard deviations. */
        double distance(double[] theta) {
            double[] offset = Vectors.minus(theta, mode);
            return Vectors.dot(offset, information.times(offset));
        }

        /** The point so many standard deviations from the mode along each axis. */
        double[] at(double scale, double[] noise) {
            return Vectors.plus(mode, scale, factor.solveFactor(noise));
        }
    }

    /** The one with most mass comes first. */
    final List<Component> components;

    private final int size;
    private final double[] shares;

    /** The log of each share times its normal's density at the mode, without the constant that all have. */
    private final double[] logPeaks;

    /** The log of the t density at its centre over the normal's. */
    private final double logStudentPeak;

    LaplaceMixture(List<Component> modes) {
        this(modes, LEAST_SHARE);
    }

    /** No component gets fewer proposals than a share of those that the one with most mass gets. */
    LaplaceMixture(List<Component> modes, double leastShare) {
        double most = modes.stream().mapToDouble(Component::logMass).max().orElseThrow();
        components = modes.stream()
                .filter(mode -> mode.logMass() >= most + StrictMath.log(NEGLIGIBLE))
                .sorted(Comparator.comparingDouble(Component::logMass).reversed())
                .toList();
        size = components.getFirst().mode.length;
        double[] masses = components.stream()
                .mapToDouble(mode -> Math.max(leastShare, StrictMath.exp(mode.logMass() - most)))
                .toArray();
        shares = Vectors.times(1 / Arrays.stream(masses).sum(), masses);
        logPeaks = new double[shares.length];
        Arrays.setAll(
                logPeaks,
                k -> StrictMath.log(shares[k]) + 0.5 * components.get(k).factor.logDeterminant());
        logStudentPeak =
                logGammaOfHalf(DEGREES + size) - logGammaOfHalf(DEGREES) - 0.5 * size * StrictMath.log(0.5 * DEGREES);
    }

    /** log Γ(n/2). */
    private static double logGammaOfHalf(int n) {
        double sum = n % 2 == 0 ? 0 : 0.5 * StrictMath.log(Math.PI);
        for (int k = n - 2; k > 0; k -= 2) {
            sum += StrictMath.log(0.5 * k);
        }
        return sum;
    }

    Component main() {
        return components.getFirst();
    }

    /** A component, with the probability of its share. */
    private Component pick(RandomStream random) {
        double left = random.uniform();
        int k = 0;
        for (; k < shares.length - 1 && left > shares[k]; k++) {
            left -= shares[k];
        }
        return components.get(k);
    }

    double[] draw(RandomStream random) {
        Component component = pick(random);
        double scale = 1;
        if (random.uniform() < DEFENSIVE_SHARE) {
            double chiSquare = 0;
            for (int k = 0; k < DEGREES; k += 2) {
                chiSquare += 2 * random.exponential();
            }
            scale = Math.sqrt(DEGREES / chiSquare);
        }
        return component.at(scale, random.normals(size));
    }

    /** That of {@link #draw}, up to a constant. */
    double logDensity(double[] theta) {
        double sum = Double.NEGATIVE_INFINITY;
        for (int k = 0; k < shares.length; k++) {
            double distance = components.get(k).distance(theta);
            double normal = StrictMath.log(1 - DEFENSIVE_SHARE) - 0.5 * distance;
            double student = StrictMath.log(DEFENSIVE_SHARE)
                    + logStudentPeak
                    - 0.5 * (DEGREES + size) * StrictMath.log1p(distance / DEGREES);
            sum = logSum(sum, logPeaks[k] + logSum(normal, student));
        }
        return sum;
    }

    /** The same without the defensive share, whose peak hides the normals' near a mode. */
    double logDensityOfNormals(double[] theta) {
        double sum = Double.NEGATIVE_INFINITY;
        for (int k = 0; k < shares.length; k++) {
            sum = logSum(sum, logPeaks[k] - 0.5 * components.get(k).distance(theta));
        }
        return sum;
    }

    /** A symmetric random-walk proposal. */
    double[] step(double[] from, RandomStream random) {
        return Vectors.plus(from, STEP / Math.sqrt(size), pick(random).factor.solveFactor(random.normals(size)));
    }

    /** The index of the component whose normal is densest at a point. */
    int nearest(double[] theta) {
        int nearest = 0;
        double best = Double.NEGATIVE_INFINITY;
        for (int k = 0; k < shares.length && shares.length > 1; k++) {
            double height = logPeaks[k] - 0.5 * components.get(k).distance(theta);
            nearest = height > best ? k : nearest;
            best = Math.max(best, height);
        }
        return nearest;
    }

    private static double logSum(double a, double b) {
        return Math.max(a, b) + StrictMath.log1p(StrictMath.exp(-Math.abs(a - b)));
    }
}
