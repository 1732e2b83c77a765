package dev.tacit.agent.tool.target;

import java.lang.reflect.RecordComponent;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The records of a snapshot as the maps and lists that {@code Json} writes. */
public final class SnapshotJson {
  /** Rises when a member is removed or changes its meaning. */
  public static final int VERSION = 1;

  private SnapshotJson() {}

  public static Map<String, Object> of(Record record) {
    Map<String, Object> members = new LinkedHashMap<>();
    for (RecordComponent component : record.getClass().getRecordComponents()) {
      try {
        members.put(component.getName(), convert(component.getAccessor().invoke(record)));
      } catch (ReflectiveOperationException e) {
        throw new IllegalStateException("cannot read " + component, e);
      }
    }
    return members;
  }

  private static Object convert(Object value) {
    if (value instanceof List<?> list) {
      return list.stream().map(SnapshotJson::convert).toList();
    }
    return value instanceof Record record ? of(record) : value;
  }
}
