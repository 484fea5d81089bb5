package io.ogive.internal.shard;

import io.ogive.internal.data.Dataset;
import io.ogive.internal.data.Design;
import io.ogive.internal.pass.LatentState;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.function.Function;

/** Sends a pass to another machine. What that machine has its own copy of travels as a name, so a pass is its parameters. */
final class Passes {
    private enum Own {
        DATASET
    }

    private record OwnDesign(int equation) implements Serializable {}

    /** What a machine needs to make its own latent values. */
    record OwnState(int chains, boolean floats) implements Serializable {}

    /**
     * A pass in bytes.
     *
     * @param sweeps whether it goes on from latent values
     */
    @SuppressWarnings("ArrayRecordComponent")
    record Written(byte[] bytes, boolean sweeps) {}

    private Passes() {}

    static Written write(Serializable pass, Dataset outline) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (Writer writer = new Writer(bytes, outline)) {
            writer.writeObject(pass);
            writer.flush();
            return new Written(bytes.toByteArray(), writer.sweeps);
        } catch (IOException failure) {
            throw new UncheckedIOException("this pass cannot run on another machine", failure);
        }
    }

    static Object read(byte[] bytes, Dataset data, Function<OwnState, LatentState> state) {
        try (Reader reader = new Reader(new ByteArrayInputStream(bytes), data, state)) {
            return reader.readObject();
        } catch (IOException | ClassNotFoundException failure) {
            throw new IllegalStateException(
                    "a pass cannot be read; do all machines run one version of Ogive?", failure);
        }
    }

    private static final class Writer extends ObjectOutputStream {
        boolean sweeps;

        private final Dataset outline;

        Writer(OutputStream out, Dataset outline) throws IOException {
            super(out);
            this.outline = outline;
            enableReplaceObject(true);
        }

        @Override
        protected Object replaceObject(Object object) {
            return switch (object) {
                case Dataset _ -> Own.DATASET;

                case Design design -> new OwnDesign(outline.designs().indexOf(design));
                case LatentState latent -> {
                    sweeps = true;
                    yield new OwnState(latent.chains, latent.floats);
                }
                default -> object;
            };
        }
    }

    private static final class Reader extends ObjectInputStream {
        private final Dataset data;

        private final Function<OwnState, LatentState> state;

        Reader(InputStream in, Dataset data, Function<OwnState, LatentState> state) throws IOException {
            super(in);
            this.data = data;

            this.state = state;
            enableResolveObject(true);
        }

        @Override
        protected Object resolveObject(Object object) {
            return switch (object) {
                case Own _ -> data;
                case OwnDesign(int equation) -> data.designs().get(equation);
                case OwnState shape -> state.apply(shape);
                default -> object;
            };
        }
    }
}
