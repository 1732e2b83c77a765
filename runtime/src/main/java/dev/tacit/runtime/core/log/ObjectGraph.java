package dev.tacit.runtime.core.log;

import java.lang.ref.Reference;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** Follows the references of objects, for rollbacks that must tell what others can reach. */
public final class ObjectGraph {
  /** Decides how far a walk goes. */
  public interface Filter {
    /** Tells whether to go on through the object. It must not say yes twice. */
    boolean enter(Object object);
  }

  private static final ClassValue<Layout> LAYOUTS =
      new ClassValue<>() {
        @Override
        protected Layout computeValue(Class<?> type) {
          return new Layout(type);
        }
      };

  private ObjectGraph() {}

  public static void walk(@Nullable Object root, Filter filter) {
    if (root == null || !filter.enter(root)) {
      return;
    }
    Deque<Object> pending = new ArrayDeque<>();
    for (Object next = root; next != null; next = pending.poll()) {
      if (next instanceof Object[] elements) {
        for (Object element : elements) {
          offer(element, filter, pending);
        }
      } else {
        for (long location : LAYOUTS.get(next.getClass()).references) {
          offer(Memory.getReference(next, location), filter, pending);
        }
      }
    }
  }

  public static long[] referencesOf(Object object) {
    return LAYOUTS.get(object.getClass()).references;
  }

  /** The fields that a monitor may guard: those that are neither final nor volatile. */
  public static long[] variablesOf(Object object) {
    return LAYOUTS.get(object.getClass()).variables;
  }

  private static void offer(@Nullable Object object, Filter filter, Deque<Object> pending) {
    if (object != null && filter.enter(object)) {
      pending.add(object);
    }
  }

  private static long[] locations(Class<?> type, boolean references) {
    long[] found = {};
    // The fields of a reference belong to the collector.
    for (Class<?> each = type;
        each != null && each != Reference.class;
        each = each.getSuperclass()) {
      for (Field field : fieldsOf(each)) {
        int modifiers = field.getModifiers();
        int kind = Location.kindOf(field.getType().descriptorString().charAt(0));
        boolean wanted =
            references
                ? kind == Location.REFERENCE
                : !Modifier.isFinal(modifiers) && !Modifier.isVolatile(modifiers);
        if (wanted && !Modifier.isStatic(modifiers)) {
          found = Arrays.copyOf(found, found.length + 1);
          found[found.length - 1] = Location.of(kind, Memory.U.objectFieldOffset(field));
        }
      }
    }
    return found;
  }

  private static Field[] fieldsOf(Class<?> type) {
    try {
      return type.getDeclaredFields();
    } catch (LinkageError absentFieldType) {
      return new Field[0];
    }
  }

  /** The locations of a class's instance fields. */
  private static final class Layout {
    final long[] references;
    final long[] variables;

    Layout(Class<?> type) {
      references = locations(type, true);
      variables = locations(type, false);
    }
  }
}
