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
import java.util.Set;

/**
 * How a {@link Snapshot} travels from the agent to the command line: the version, a colon, and the
 * records' components in order, in Base64.
 *
 * <p>Components that the first release lacked come after all others, where its reader never looks.
 * From an agent that sends none they read as 0. Any other change needs a new version.
 */
public final class SnapshotFormat {
  /** The agent property that holds a snapshot, for whoever asks through the attach API. */
  public static final String PROPERTY = "dev.tacit.snapshot";

  private static final String VERSION = "1:";

  private static final Set<String> LATER_COUNTERS = Set.of("optimisticCommits");

  private SnapshotFormat() {}

  public static String write(Snapshot snapshot) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    ByteArrayOutputStream later = new ByteArrayOutputStream();
    try {
      write(snapshot, new DataOutputStream(bytes), new DataOutputStream(later));
      later.writeTo(bytes);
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
      // The first pass only finds where the later counters begin.
      DataInputStream later = open(bytes);
      read(Snapshot.class, later, open(new byte[0]));
      return (Snapshot) read(Snapshot.class, open(bytes), later);
    } catch (IOException | ReflectiveOperationException | IllegalArgumentException e) {
      throw new IOException("its answer is damaged", e);
    }
  }

  private static DataInputStream open(byte[] bytes) {
    return new DataInputStream(new ByteArrayInputStream(bytes));
  }

  private static void write(Object value, DataOutputStream out, DataOutputStream later)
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
        write(element, out, later);
      }
    } else {
      for (RecordComponent component : value.getClass().getRecordComponents()) {
        write(
            component.getAccessor().invoke(value),
            LATER_COUNTERS.contains(component.getName()) ? later : out,
            later);
      }
    }
  }

  private static Object read(Type type, DataInputStream in, DataInputStream later)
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
        list.add(read(listType.getActualTypeArguments()[0], in, later));
      }
      return list;
    }
    RecordComponent[] components = ((Class<?>) type).getRecordComponents();
    Class<?>[] types = new Class<?>[components.length];
    Object[] values = new Object[components.length];
    for (int i = 0; i < components.length; i++) {
      types[i] = components[i].getType();
      if (LATER_COUNTERS.contains(components[i].getName())) {
        values[i] = later.available() > 0 ? later.readLong() : 0L;
      } else {
        values[i] = read(components[i].getGenericType(), in, later);
      }
    }
    return ((Class<?>) type).getConstructor(types).newInstance(values);
  }
}
