package io.ogive.spark;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;

/** A value in Java's own serial form, which travels whichever serialiser Spark is set to. Kryo cannot read records. */
final class SerializedValue<T> implements Serializable {
    private final byte[] bytes;
    private transient @Nullable T value;

    SerializedValue(T value) {
        ByteArrayOutputStream buffer = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(buffer)) {
            out.writeObject(value);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        bytes = buffer.toByteArray();
    }

    @SuppressWarnings("unchecked")
    synchronized T open() {
        if (value == null) {
            try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
                value = (T) in.readObject();
            } catch (IOException | ClassNotFoundException failure) {
                throw new IllegalStateException("the driver and an executor run different versions of Ogive", failure);
            }
        }
        return value;
    }
}
