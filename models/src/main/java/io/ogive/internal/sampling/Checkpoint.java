package io.ogive.internal.sampling;

import io.ogive.Checkpoints;
import io.ogive.Warning;
import io.ogive.internal.model.ModelPlan;
import io.ogive.internal.plan.Warnings;
import io.ogive.kernel.BadInputException;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UTFDataFormatException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;

/**
 * The stored form of a run, as docs/sampling.md lays it out.
 *
 * @param warnings takes the warning that a resumed run will have other bits
 */
record Checkpoint(Checkpoints store, Fingerprint fingerprint, ModelPlan model, List<Warning> warnings) {
    private static final long MAGIC = 0x4f47495645434b50L;
    private static final int FORMAT = 2;

    /** Whether a store holds format 1, whose rows are in the order of their patterns. */
    static boolean isFormat1(Checkpoints store) {
        try {
            Optional<InputStream> stored = store.open();
            if (stored.isEmpty()) {
                return false;
            }
            try (DataInputStream in = new DataInputStream(stored.get())) {
                return in.readLong() == MAGIC && in.readInt() == 1;
            }
        } catch (IOException unreadable) {
            // Restoring will meet the same fault, and name it.
            return false;
        }
    }

    boolean isDue() {
        return store.isDue();
    }

    void save(List<ChainState> chains, Transition transition) {
        try {
            store.save(out -> write(out, chains, transition));
        } catch (IOException failure) {
            throw new UncheckedIOException("cannot write the checkpoint: " + failure.getMessage(), failure);
        }
    }

    /** Does nothing if there is no checkpoint yet. */
    void restore(List<ChainState> chains, Transition transition) {
        try {
            Optional<InputStream> stored = store.open();
            if (stored.isPresent()) {
                try (InputStream in = stored.get()) {
                    read(in, chains, transition);
                }
            }
        } catch (EOFException | UTFDataFormatException cut) {
            throw damaged();
        } catch (IOException failure) {
            throw new BadInputException("cannot read the checkpoint: " + failure.getMessage());
        }
    }

    private void write(OutputStream raw, List<ChainState> chains, Transition transition) throws IOException {
        CheckedOutputStream checked = new CheckedOutputStream(new BufferedOutputStream(raw), new CRC32C());
        DataOutputStream out = new DataOutputStream(checked);
        out.writeLong(MAGIC);
        out.writeInt(FORMAT);
        for (String part : fingerprint.parts()) {
            out.writeUTF(part);
        }
        out.writeLong(checked.getChecksum().getValue());
        transition.saveShared(out);
        for (ChainState chain : chains) {
            out.writeLong(chain.done);
            for (double[] parameter : chain.draws) {
                write(parameter, chain.kept(), out);
            }
            if (!chain.isFinished()) {
                write(chain.theta, chain.theta.length, out);
                transition.save(chain, out);
            }
        }
        out.writeLong(checked.getChecksum().getValue());
        out.flush();
    }

    private void read(InputStream raw, List<ChainState> chains, Transition transition) throws IOException {
        CheckedInputStream checked = new CheckedInputStream(new BufferedInputStream(raw), new CRC32C());
        DataInputStream in = new DataInputStream(checked);
        if (in.readLong() != MAGIC) {
            throw new BadInputException("the checkpoint is damaged, or is not a checkpoint of Ogive");
        }
        int format = in.readInt();
        if (format < 1 || format > FORMAT) {
            throw new BadInputException("the checkpoint is damaged, or has a format (" + format
                    + ") of a later Ogive; this one reads formats up to " + FORMAT);
        }
        Fingerprint stored = new Fingerprint(in.readUTF(), in.readUTF(), in.readUTF(), in.readUTF());
        verify(checked, in);
        (format == 1 ? fingerprint.admitFormat1(stored, model) : fingerprint.admit(stored)).ifPresent(this::warn);
        if (!transition.restoreShared(in, format)) {
            throw damaged();
        }
        if (format == 1) {
            readFormat1(in, chains, transition);
        } else {
            for (ChainState chain : chains) {
                readDone(in, chain);
                readDraws(in, chain);
                if (!chain.isFinished()) {
                    read(in, chain.theta, chain.theta.length);
                    transition.restore(chain, in, format);
                }
            }
        }
        verify(checked, in);
        if (in.read() >= 0) {
            throw damaged();
        }
    }

    /** Its chains ran one after another: those before the current one are finished, and those after it not begun. */
    private static void readFormat1(DataInputStream in, List<ChainState> chains, Transition transition)
            throws IOException {
        int index = in.readInt();
        if (index < 0 || index >= chains.size()) {
            throw damaged();
        }
        ChainState current = chains.get(index);
        readDone(in, current);
        read(in, current.theta, current.theta.length);
        for (ChainState chain : chains.subList(0, index)) {
            chain.done = chain.length;
            readDraws(in, chain);
        }
        readDraws(in, current);
        transition.restore(current, in, 1);
    }

    private static void readDone(DataInputStream in, ChainState chain) throws IOException {
        chain.done = in.readLong();
        if (chain.done <= 0 || chain.done > chain.length) {
            throw damaged();
        }
    }

    private static void readDraws(DataInputStream in, ChainState chain) throws IOException {
        for (double[] parameter : chain.draws) {
            read(in, parameter, chain.kept());
        }
    }

    static void read(DataInput in, double[] values, int count) throws IOException {
        for (int i = 0; i < count; i++) {
            values[i] = in.readDouble();
        }
    }

    static void write(double[] values, int count, DataOutput out) throws IOException {
        for (int i = 0; i < count; i++) {
            out.writeDouble(values[i]);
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

    private void warn(String message) {
        warnings.add(Warnings.of(Warning.Code.OTHER_BACKEND, message));
    }
}
