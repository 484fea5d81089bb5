package io.ogive.internal.sampling;

import io.ogive.internal.data.Block;
import io.ogive.internal.data.Dataset;
import io.ogive.internal.family.Slot;
import java.lang.foreign.MemorySegment;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** A SHA-256 of texts and of packed rows. Checkpoints store it, so what it reads, and in which order, must not change. */
final class Digest {
    /** Made on first use, since loading the JDK's security providers would slow every short run. */
    private @Nullable MessageDigest sha;

    void add(String text) {
        sha().update((text + "\n").getBytes(StandardCharsets.UTF_8));
    }

    void add(Dataset data) {
        for (Block block : data.blocks()) {
            add(block.tags, 0, block);
            if (block.weights != null) {
                add(block.weights, 0, block);
            }
            for (int j = 0; j < data.designs().size(); j++) {
                if (block.codes != null) {
                    sha().update(block.codes
                            .asSlice((long) j * block.stride * Short.BYTES, (long) block.rows * Short.BYTES)
                            .asByteBuffer());
                }
                add(String.valueOf(block.pattern.level(j)));
                if (block.pattern.applies(j)) {
                    for (int c = 0; c < data.designs().get(j).mean.columns(); c++) {
                        add(block.regressors(j), c, block);
                    }
                    for (int c = 0; c < data.designs().get(j).scale.columns(); c++) {
                        add(block.regressors(data.designs().size() + j), c, block);
                    }
                    for (Slot slot : Slot.values()) {
                        add(block.slot(j, slot), 0, block);
                    }
                }
            }
        }
    }

    String finish() {
        return HexFormat.of().formatHex(sha().digest());
    }

    private void add(MemorySegment matrix, long column, Block block) {
        sha().update(matrix.asSlice(column * block.stride * Double.BYTES, (long) block.rows * Double.BYTES)
                .asByteBuffer());
    }

    private MessageDigest sha() {
        try {
            sha = sha == null ? MessageDigest.getInstance("SHA-256") : sha;
            return sha;
        } catch (NoSuchAlgorithmException impossible) {
            throw new IllegalStateException("every JDK has SHA-256", impossible);
        }
    }
}
