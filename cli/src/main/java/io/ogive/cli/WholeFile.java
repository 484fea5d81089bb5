package io.ogive.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;

/** A file that at every moment is either absent or whole: it is written under another name, and then renamed. */
final class WholeFile {
    interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    interface Text {
        void writeTo(Writer out) throws IOException;
    }

    private final Destination destination;

    /** Always the same name, so that a later run clears away what a killed one left. */
    private final Path temporary;

    /** Refuses a place that a rename cannot fill, and touches nothing. */
    WholeFile(Destination destination) {
        this.destination = destination;
        Path file = destination.target();
        temporary = file.resolveSibling(file.getFileName() + ".ogive-tmp");
        if (Files.exists(file) && !Files.isRegularFile(file)) {
            throw destination.refusal("it is not an ordinary file");
        }
        destination.requireWritableFolder();
    }

    /** Refuses another file of the run that a write would replace. */
    void requireApartFrom(Path other, String role) {
        destination.requireApartFrom(other, role);
        new Destination(destination.option(), temporary, temporary).requireApartFrom(other, role);
    }

    /** Refuses the data file, and the file of {@code --start}. */
    void requireApartFromInputs(Arguments arguments) {
        requireApartFrom(arguments.path(0), "the data file");
        String start = arguments.text(Option.START);
        if (start != null && !start.equals("zero")) {
            requireApartFrom(Arguments.path(start), "the file of --start");
        }
    }

    /** Writes UTF-8. Takes what a message calls the text, such as {@code the report}. */
    void writeText(String what, Text text) {
        try {
            write(stream -> {
                Writer out = new BufferedWriter(new OutputStreamWriter(stream, UTF_8));
                text.writeTo(out);
                out.flush();
            });
        } catch (IOException failure) {
            throw destination.unwritten(what, failure);
        }
    }

    void write(Content content) throws IOException {
        try {
            Files.deleteIfExists(temporary);
            try (FileChannel channel = FileChannel.open(temporary, CREATE_NEW, WRITE)) {
                content.writeTo(Channels.newOutputStream(channel));
                // Otherwise a power cut could leave the new name on bytes that never reached the disk.
                channel.force(true);
            }
            Files.move(temporary, destination.target(), ATOMIC_MOVE);
        } finally {
            // Unlike Files.delete, this cannot hide the first failure behind one of its own.
            boolean _ = temporary.toFile().delete();
        }
    }
}
