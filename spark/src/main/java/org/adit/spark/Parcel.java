package org.adit.spark;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.result.Row;
import org.adit.server.ingest.cell.DatePattern;
import org.jspecify.annotations.Nullable;

/** An object as bytes, whichever serializer Spark is set to. Adit's records and covers can go in as they are. */
final class Parcel<T> implements Serializable {
    private final byte[] bytes;

    private Parcel(byte[] bytes) {
        this.bytes = bytes;
    }

    static <T> Parcel<T> of(T content) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream output = new Packer(bytes)) {
            output.writeObject(content);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return new Parcel<>(bytes.toByteArray());
    }

    byte[] bytes() {
        return bytes;
    }

    static <T> Parcel<T> ofBytes(byte[] bytes) {
        return new Parcel<>(bytes);
    }

    @SuppressWarnings({"unchecked", "BanSerializableRead"}) // Only of() makes the bytes, and only Spark carries them.
    T get() {
        try (ObjectInputStream input = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
            return (T) input.readObject();
        } catch (IOException | ClassNotFoundException e) {
            throw new IllegalStateException(e);
        }
    }

    private static final class Packer extends ObjectOutputStream {
        Packer(OutputStream bytes) throws IOException {
            super(bytes);
            enableReplaceObject(true);
        }

        @Override
        protected Object replaceObject(Object object) {
            return switch (object) {
                case Serializable plain -> plain;
                case Record record -> new Parts(record.getClass(), componentsOf(record));
                case Cover cover -> new Parts(Cover.class, cover.conditions(), cover.combinations());
                case List<?> list -> new ArrayList<>(list);
                case Charset charset -> new Parts(Charset.class, charset.name());
                case DatePattern pattern -> new Parts(DatePattern.class, pattern.toString());
                default -> object;
            };
        }
    }

    private static final ClassValue<List<Method>> ACCESSORS = new ClassValue<>() {
        @Override
        protected List<Method> computeValue(Class<?> type) {
            List<Method> accessors = Stream.of(type.getRecordComponents())
                    .map(RecordComponent::getAccessor)
                    .toList();
            accessors.forEach(accessor -> accessor.setAccessible(true));
            return accessors;
        }
    };

    private static @Nullable Object[] componentsOf(Record record) {
        List<Method> accessors = ACCESSORS.get(record.getClass());
        @Nullable Object[] components = new Object[accessors.size()];
        try {
            for (int i = 0; i < components.length; i++) {
                components[i] = accessors.get(i).invoke(record);
            }
        } catch (ReflectiveOperationException e) {
            throw new LinkageError(e.getMessage(), e);
        }
        return components;
    }

    /** What an object is made from. */
    private static final class Parts implements Serializable {
        private final Class<?> type;
        private final @Nullable Object[] values;

        Parts(Class<?> type, @Nullable Object... values) {
            this.type = type;
            this.values = values;
        }

        private Object readResolve() throws ReflectiveOperationException {
            Row parts = new Row(Arrays.<@Nullable Object>asList(values));
            if (type == Cover.class) {
                return parts.list(1, Cover.Combination.class).stream()
                        .map(Cover::of)
                        .reduce(Cover.allOf(parts.list(0, Condition.class)), Cover::semijoin);
            }
            if (!type.isRecord()) {
                return type == Charset.class ? Charset.forName(parts.text(0)) : new DatePattern(parts.text(0));
            }
            Constructor<?> canonical = type.getDeclaredConstructor(
                    ACCESSORS.get(type).stream().map(Method::getReturnType).toArray(Class<?>[]::new));
            canonical.setAccessible(true);
            return canonical.newInstance(values);
        }
    }
}
