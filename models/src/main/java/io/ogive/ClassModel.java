package io.ogive;

import io.ogive.internal.mixture.MixtureSpec;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One class of a mixture of your own. You give a unit's density as a product of factors; Ogive adds the shares, the
 * starts, the derivatives and the standard errors.
 *
 * <p>{@link Method#SEQUENTIAL} maximises the factors in turn, or solves {@link #moments} if you give those (Arcidiacono
 * and Jones 2003). Other methods maximise the likelihood. Choose parameters that have no bounds, such as log σ. All calls
 * come from the thread that fits, and must not change θ.
 *
 * <p>A unit has the likelihood Σₖ pₖ Πⱼ exp(logFactor(j, unit, θₖ)).
 *
 * {@snippet :
 * ClassModel counts = new MyPoisson(data);
 * MixtureFit fit = counts.classes(2).fit();
 * }
 */
public interface ClassModel {
    /** The names of one class's parameters, in the order of θ. */
    List<String> names();

    /** A rough θ for all units as one class. */
    double[] start();

    /** The number of independent units. */
    int units();

    /** How many parameters, at the end of θ, all classes share. */
    default int common() {
        return 0;
    }

    default int factors() {
        return 1;
    }

    /** The log of one factor of a unit's density: that of some of its data, given the data of the earlier factors. */
    double logFactor(int factor, int unit, double[] theta);

    /** The indices of the parameters that a factor brings. It may also use those of earlier factors. */
    default int[] parametersOf(int factor) {
        return IntStream.range(0, names().size()).toArray();
    }

    /** Functions of a unit's data, one for each parameter, whose mean in the class is zero; empty to use the factors. */
    default double[] moments(int unit, double[] theta) {
        return new double[0];
    }

    /** Whether θ lies in the parameter space. No other method is called outside it. */
    default boolean isFeasible(double[] theta) {
        return true;
    }

    /** A finite mixture of so many classes, each of which follows this model. */
    default Mixture classes(int count) {
        return new Mixture(MixtureSpec.of(this, count));
    }
}
