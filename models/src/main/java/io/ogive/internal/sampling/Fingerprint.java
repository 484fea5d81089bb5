package io.ogive.internal.sampling;

import io.ogive.Sampler;
import io.ogive.Sampling;
import io.ogive.internal.inference.Parameterization;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.model.ModelPlan;
import io.ogive.internal.plan.ParameterId;
import io.ogive.kernel.Backend;
import io.ogive.kernel.BadInputException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * All that the draws depend on. A checkpoint is taken up only by a run of the same model, settings and data.
 *
 * @param arithmetic what changes the bits of the draws, but not their distribution or the state of a chain
 */
record Fingerprint(String arithmetic, String model, String settings, String data) {

    /** The digest is that of the rows as they were packed, which is the same on every back end. */
    static Fingerprint of(ModelPlan sampled, PriorSpec prior, Sampling options, Sampler sampler, Digest rows) {
        Digest model = new Digest();
        sampled.problem().parameterization().entries().forEach(entry -> model.add(entry.name()));
        sampled.problem().equations().forEach(equation -> model.add(equation.kind()));
        model.add(prior.weak() + " " + prior.halfCauchyScales() + " " + prior.lkj());
        prior.normals().forEach((name, normal) -> model.add(name + " " + normal.mean() + " " + normal.sd()));
        sampled.problem().constraints().forEach(model::add);
        boolean gibbs = sampler == Sampler.GIBBS;
        // The other samplers' chains hold θ alone, so each can take up another's. Format 1 knew only one of them.
        return new Fingerprint(
                backend(sampled)
                        + (gibbs
                                ? " and sampler " + options.sampler() + " in precision " + options.precision()
                                : " and sampler " + sampler),
                model.finish(),
                "sampler " + (gibbs ? sampler : Sampler.HAMILTONIAN) + ", seed " + options.seed() + ", "
                        + options.chains() + " chains, " + options.warmup() + " of warm-up and " + options.draws()
                        + " draws",
                rows.finish());
    }

    List<String> parts() {
        return List.of(arithmetic, model, settings, data);
    }

    /** Refuses a checkpoint from another run, and returns a warning if this run will not repeat that one's bits. */
    Optional<String> admit(Fingerprint stored) {
        requireSameRun(stored);
        if (!data.equals(stored.data)) {
            throw new BadInputException("the checkpoint is from other data");
        }
        return arithmetic.equals(stored.arithmetic) ? Optional.empty() : Optional.of(otherBits(stored, arithmetic));
    }

    /** The same for format 1, whose digest is of the rows in internal units, and so has its back end's rounding. */
    Optional<String> admitFormat1(Fingerprint stored, ModelPlan sampled) {
        requireSameRun(stored);
        if (!backend(sampled).equals(stored.arithmetic)) {
            return Optional.of(otherBits(stored, backend(sampled))
                    + "; its format cannot show on another back end that the data are the same, so make sure of that");
        }
        Parameterization names = sampled.problem().parameterization();
        double[] origin = new double[names.entries().size()];
        Digest rows = new Digest();
        rows.add(Arrays.toString(names.values(origin))
                + Arrays.deepToString(format1Jacobian(names, origin).toRows()));
        rows.add(sampled.data().dataset);
        if (!rows.finish().equals(stored.data)) {
            throw new BadInputException(
                    "the checkpoint is from other data, or from a processor that rounds them otherwise");
        }
        return Optional.empty();
    }

    /** Format 1 digests the derivatives of the correlations as central differences gave them. */
    private static Matrix format1Jacobian(Parameterization names, double[] origin) {
        double step = 1e-5;
        Matrix jacobian = names.jacobian(origin);
        for (int p = 0; p < origin.length; p++) {
            if (names.entries().get(p).id() instanceof ParameterId.Rho) {
                double[] moved = origin.clone();
                moved[p] = step;
                double above = names.values(moved)[p];
                jacobian.set(p, p, 2 * above * (0.5 / step));
            }
        }
        return jacobian;
    }

    private void requireSameRun(Fingerprint stored) {
        if (!model.equals(stored.model)) {
            throw new BadInputException("the checkpoint is from another model or prior");
        }
        if (!settings.equals(stored.settings)) {
            throw new BadInputException("the checkpoint is from a run with other settings: "
                    + stored.settings.replace("sampler " + Sampler.HAMILTONIAN, "a sampler other than gibbs"));
        }
    }

    private static String otherBits(Fingerprint stored, String here) {
        return "the checkpoint had " + stored.arithmetic + ", and this run has " + here
                + ", so the draws after it have the same distribution as an unbroken run's, but other bits";
    }

    private static String backend(ModelPlan sampled) {
        Backend backend = sampled.data().backend();
        return backend.lanes() + " lanes with " + backend.blas();
    }
}
