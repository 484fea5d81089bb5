package io.ogive.internal.sampling;

import io.ogive.Checkpoints;
import io.ogive.kernel.BadInputException;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UTFDataFormatException;
import java.io.UncheckedIOException;
import java.util.Optional;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;

/**
 * The stored form of a {@link Run}, in the big-endian types of {@link java.io.DataOutput}.
 *
 * <p>Format 1 is: the 8 bytes {@code OGIVECKP}; the format; the four texts of the {@link Fingerprint}; a CRC-32C of all
 * that; the chain and its finished iterations; θ; the draws kept so far, by chain, parameter and draw; the chain's latent
 * values; and a CRC-32C of everything before it.
 */
record Checkpoint(Checkpoints store, Fingerprint fingerprint, int warmup) {
    private static final long MAGIC = 0x4f47495645434b50L;
    private static final int FORMAT = 1;

    void save(Run run, Transition transition) {
        try {
            store.save(out -> write(out, run, transition));
        } catch (IOException failure) {
            throw new UncheckedIOException("cannot write the checkpoint: " + failure.getMessage(), failure);
        }
    }

    /** Does nothing if there is no checkpoint yet. */
    void restore(Run run, Transition transition) {
        try {
            Optional<InputStream> stored = store.open();
            if (stored.isPresent()) {
                try (InputStream in = stored.get()) {
                    read(in, run, transition);
                }
            }
        } catch (EOFException | UTFDataFormatException cut) {
            throw damaged();
        } catch (IOException failure) {
            throw new BadInputException("cannot read the checkpoint: " + failure.getMessage());
        }
    }

    private void write(OutputStream raw, Run run, Transition transition) throws IOException {
        CheckedOutputStream checked = new CheckedOutputStream(new BufferedOutputStream(raw), new CRC32C());
        DataOutputStream out = new DataOutputStream(checked);
        out.writeLong(MAGIC);
        out.writeInt(FORMAT);
        for (String part : fingerprint.parts()) {
            out.writeUTF(part);
        }
        out.writeLong(checked.getChecksum().getValue());
        out.writeInt(run.chain);
        out.writeLong(run.done);
        for (double value : run.theta) {
            out.writeDouble(value);
        }
        for (int chain = 0; chain <= run.chain; chain++) {
            for (double[][] parameter : run.draws) {
                for (int draw = 0; draw < run.kept(chain, warmup); draw++) {
                    out.writeDouble(parameter[chain][draw]);
                }
            }
        }
        transition.save(out);
        out.writeLong(checked.getChecksum().getValue());
        out.flush();
    }

    private void read(InputStream raw, Run run, Transition transition) throws IOException {
        CheckedInputStream checked = new CheckedInputStream(new BufferedInputStream(raw), new CRC32C());
        DataInputStream in = new DataInputStream(checked);
        if (in.readLong() != MAGIC) {
            throw new BadInputException("the checkpoint is damaged, or is not a checkpoint of Ogive");
        }
        int format = in.readInt();
        if (format != FORMAT) {
            throw new BadInputException("the checkpoint is damaged, or has a format (" + format
                    + ") of a later Ogive; this one reads format " + FORMAT);
        }
        Fingerprint stored = new Fingerprint(in.readUTF(), in.readUTF(), in.readUTF(), in.readUTF());
        verify(checked, in);
        fingerprint.requireSame(stored);
        run.chain = in.readInt();
        run.done = in.readLong();
        if (run.chain < 0
                || run.chain >= run.draws[0].length
                || run.done < 0
                || run.done - warmup > run.draws[0][0].length) {
            throw damaged();
        }
        for (int p = 0; p < run.theta.length; p++) {
            run.theta[p] = in.readDouble();
        }
        for (int chain = 0; chain <= run.chain; chain++) {
            for (double[][] parameter : run.draws) {
                for (int draw = 0; draw < run.kept(chain, warmup); draw++) {
                    parameter[chain][draw] = in.readDouble();
                }
            }
        }
        transition.restore(run.theta, in);
        verify(checked, in);
        if (in.read() >= 0) {
            throw damaged();
        }
    }

    private static void verify(CheckedInputStream checked, DataInputStream in) throws IOException {
        long sum = checked.getChecksum().getValue();
        if (in.readLong() != sum) {
            throw damaged();
        }
    }

    private static BadInputException damaged() {
        return new BadInputException("the checkpoint is damaged; remove it to start again");
    }
}
