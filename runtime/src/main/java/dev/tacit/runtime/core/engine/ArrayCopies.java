package dev.tacit.runtime.core.engine;

import dev.tacit.runtime.core.log.Elements;
import dev.tacit.runtime.core.log.Location;
import java.lang.reflect.Array;
import org.jspecify.annotations.Nullable;

/** {@code System.arraycopy} as a transaction sees it. */
public final class ArrayCopies {
  private ArrayCopies() {}

  public static void copy(Object source, int from, Object target, int to, int length, Tx tx) {
    // With no elements, the JVM checks nulls, types and positions, and changes nothing.
    System.arraycopy(source, from, target, to, 0);
    if (length < 0
        || length > Array.getLength(source) - from
        || length > Array.getLength(target) - to) {
      // The JVM raises the error before it copies.
      System.arraycopy(source, from, target, to, length);
    }
    if (length == 0) {
      return;
    }
    if (tx.copiesPlainly(source) && tx.prepareRange(target, to, length)) {
      System.arraycopy(source, from, target, to, length);
      tx.validate();
    } else {
      copyByElement(source, from, target, to, length, tx);
    }
  }

  /** Fills an array that was just made and that no other code has seen. */
  public static void fillNew(Object source, int from, Object made, int length, Tx tx) {
    tx.made(made);
    if (tx.copiesPlainly(source)) {
      System.arraycopy(source, from, made, 0, length);
      tx.validate();
    } else {
      copyByElement(source, from, made, 0, length, tx);
    }
  }

  /** The array as the transaction sees it, for code without barriers that only reads it. */
  public static @Nullable Object snapshot(@Nullable Object array, Tx tx) {
    if (array == null || tx.readsInPlace(array)) {
      return array;
    }
    int length = Array.getLength(array);
    Object copy = Array.newInstance(array.getClass().getComponentType(), length);
    fillNew(array, 0, copy, length, tx);
    return copy;
  }

  private static void copyByElement(
      Object source, int from, Object target, int to, int length, Tx tx) {
    int kind = Elements.kindOf(source);
    Class<?> component = target.getClass().getComponentType();
    boolean backwards = source == target && from < to;
    for (int n = 0; n < length; n++) {
      int i = backwards ? length - 1 - n : n;
      if (kind == Location.REFERENCE) {
        Object value = tx.readReference(source, Elements.at(kind, from + i));
        if (value != null && !component.isInstance(value)) {
          throw new ArrayStoreException(
              "arraycopy: element type mismatch: can not cast one of the elements of "
                  + source.getClass().getTypeName()
                  + " to the type of the destination array, "
                  + component.getName());
        }
        tx.writeReference(target, Elements.at(kind, to + i), value);
      } else {
        tx.write(target, Elements.at(kind, to + i), tx.read(source, Elements.at(kind, from + i)));
      }
    }
  }
}
