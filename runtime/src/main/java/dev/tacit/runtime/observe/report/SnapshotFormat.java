package dev.tacit.runtime.observe.report;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;

/**
 * How a {@link Snapshot} travels from the agent to the command line: the version, a colon, and the
 * records' components in order, in Base64.
 */
public final class SnapshotFormat {
  /** The agent property that holds a snapshot, for whoever asks through the attach API. */
  public static final String PROPERTY = "dev.tacit.snapshot";

  private static final String VERSION = "1:";

  private SnapshotFormat() {}

  public static String write(Snapshot snapshot) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      write(snapshot, new DataOutputStream(bytes));
    } catch (IOException | ReflectiveOperationException e) {
      throw new IllegalStateException("Cannot write a snapshot", e);
    }
    return VERSION + Base64.getEncoder().encodeToString(bytes.toByteArray());
  }

  public static Snapshot read(String text) throws IOException {
    if (!text.startsWith(VERSION)) {
      throw new IOException("it runs another version of Tacit; use the jar that it runs");
    }
    try {
      byte[] bytes = Base64.getDecoder().decode(text.substring(VERSION.length()));
      return (Snapshot) read(Snapshot.class, new DataInputStream(new ByteArrayInputStream(bytes)));
    } catch (IOException | ReflectiveOperationException | IllegalArgumentException e) {
      throw new IOException("its answer is damaged", e);
    }
  }

  private static void write(Object value, DataOutputStream out)
      throws IOException, ReflectiveOperationException {
    if (value instanceof Integer number) {
      out.writeInt(number);
    } else if (value instanceof Long number) {
      out.writeLong(number);
    } else if (value instanceof Double number) {
      out.writeDouble(number);
    } else if (value instanceof String text) {
      out.writeInt(text.length());
      out.writeChars(text);
    } else if (value instanceof List<?> list) {
      out.writeInt(list.size());
      for (Object element : list) {
        write(element, out);
      }
    } else {
      for (RecordComponent component : value.getClass().getRecordComponents()) {
        write(component.getAccessor().invoke(value), out);
      }
    }
  }

  private static Object read(Type type, DataInputStream in)
      throws IOException, ReflectiveOperationException {
    if (type.equals(int.class)) {
      return in.readInt();
    }
    if (type.equals(long.class)) {
      return in.readLong();
    }
    if (type.equals(double.class)) {
      return in.readDouble();
    }
    if (type.equals(String.class)) {
      StringBuilder text = new StringBuilder();
      for (int left = in.readInt(); left > 0; left--) {
        text.append(in.readChar());
      }
      return text.toString();
    }
    if (type instanceof ParameterizedType listType) {
      List<Object> list = new ArrayList<>();
      for (int left = in.readInt(); left > 0; left--) {
        list.add(read(listType.getActualTypeArguments()[0], in));
      }
      return list;
    }
    RecordComponent[] components = ((Class<?>) type).getRecordComponents();
    Class<?>[] types = new Class<?>[components.length];
    Object[] values = new Object[components.length];
    for (int i = 0; i < components.length; i++) {
      types[i] = components[i].getType();
      values[i] = read(components[i].getGenericType(), in);
    }
    return ((Class<?>) type).getConstructor(types).newInstance(values);
  }
}
