package io.ogive.internal.sampling;

/** How far the sampling has come: all that a checkpoint holds, beside the chain's latent values. */
final class Run {
    /** The reported values, by parameter, chain and draw. */
    final double[][][] draws;

    int chain;

    /** The iterations that this chain has finished, with its warm-up. */
    long done;

    double[] theta;

    Run(int parameters, int chains, int drawsPerChain) {
        draws = new double[parameters][chains][drawsPerChain];
        theta = new double[parameters];
    }

    /** The draws that a chain has kept so far. */
    int kept(int ofChain, int warmup) {
        if (ofChain != chain) {
            return ofChain < chain ? draws[0][0].length : 0;
        }
        return (int) Math.max(0, done - warmup);
    }
}
