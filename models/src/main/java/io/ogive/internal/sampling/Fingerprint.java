package io.ogive.internal.sampling;

import io.ogive.Sampler;
import io.ogive.Sampling;
import io.ogive.internal.data.Block;
import io.ogive.internal.data.Slot;
import io.ogive.internal.inference.Parameterization;
import io.ogive.internal.model.PackedData;
import io.ogive.internal.model.Sampled;
import io.ogive.kernel.Backend;
import io.ogive.kernel.BadInputException;
import java.lang.foreign.MemorySegment;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;

/** All that the draws depend on, so that a checkpoint is taken up only by the run that would have gone on from it. */
record Fingerprint(String backend, String model, String settings, String data) {

    static Fingerprint of(Sampled sampled, PriorSpec prior, Sampling options, Sampler sampler) {
        Parameterization names = sampled.problem().parameterization();
        MessageDigest model = newDigest();
        names.entries().forEach(entry -> add(model, entry.name()));
        sampled.problem().equations().forEach(equation -> add(model, equation.kind()));
        add(model, prior.weak() + " " + prior.halfCauchyScales() + " " + prior.lkj());
        prior.normals().forEach((name, normal) -> add(model, name + " " + normal.mean() + " " + normal.sd()));
        MessageDigest data = newDigest();
        // Blocks are in internal units, so the way back to the user's is part of the data.
        double[] origin = new double[names.entries().size()];
        add(
                data,
                Arrays.toString(names.values(origin))
                        + Arrays.deepToString(names.jacobian(origin).toRows()));
        for (Block block : sampled.data().dataset.blocks()) {
            add(data, block, sampled.data());
        }
        Backend backend = sampled.data().backend();
        return new Fingerprint(
                backend.lanes() + " lanes with " + backend.blas(),
                HexFormat.of().formatHex(model.digest()),
                "sampler " + sampler + ", seed " + options.seed() + ", " + options.chains() + " chains, "
                        + options.warmup() + " of warm-up and " + options.draws() + " draws",
                HexFormat.of().formatHex(data.digest()));
    }

    List<String> parts() {
        return List.of(backend, model, settings, data);
    }

    void requireSame(Fingerprint stored) {
        if (!model.equals(stored.model)) {
            throw new BadInputException("the checkpoint is from another model or prior");
        }
        if (!settings.equals(stored.settings)) {
            throw new BadInputException("the checkpoint is from a run with other settings: " + stored.settings);
        }
        if (!backend.equals(stored.backend)) {
            throw new BadInputException(
                    "the checkpoint is from another back end: it had " + stored.backend + ", and this has " + backend);
        }
        if (!data.equals(stored.data)) {
            throw new BadInputException(
                    "the checkpoint is from other data, or from a processor that rounds them otherwise");
        }
    }

    private static void add(MessageDigest digest, Block block, PackedData packed) {
        add(digest, block.tags, 0, block);
        if (block.weights != null) {
            add(digest, block.weights, 0, block);
        }
        for (int j = 0; j < packed.layout.equations; j++) {
            add(digest, String.valueOf(block.pattern.level(j)));
            if (block.pattern.applies(j)) {
                for (int c = 0; c < packed.layout.columns(j); c++) {
                    add(digest, block.regressors(j), c, block);
                }
                for (Slot slot : Slot.values()) {
                    add(digest, block.slot(j, slot), 0, block);
                }
            }
        }
    }

    private static void add(MessageDigest digest, MemorySegment matrix, long column, Block block) {
        digest.update(matrix.asSlice(column * block.stride * Double.BYTES, (long) block.rows * Double.BYTES)
                .asByteBuffer());
    }

    private static void add(MessageDigest digest, String text) {
        digest.update((text + "\n").getBytes(StandardCharsets.UTF_8));
    }

    private static MessageDigest newDigest() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException impossible) {
            throw new IllegalStateException("every JDK has SHA-256", impossible);
        }
    }
}
