package dev.tacit.runtime.core.log;

import java.util.Arrays;
import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * The objects that this transaction made, in order. They are written in place, and keep their state
 * when the scope that made them is undone. Adding is one store; identity hashes are taken only when
 * a long list is searched.
 */
public final class FreshObjects {
  private static final int INITIAL_CAPACITY = 16;
  private static final int RECENT = 24;

  private static final int[] NO_INDEX = {};
  private static final Object[] NO_OBJECTS = {};

  private @Nullable Object[] objects = new Object[INITIAL_CAPACITY];
  public int size;

  /**
   * Open addressing over the first {@link #indexed} objects: a position plus one, or 0. It grows
   * with the list, because a rollback must search it when memory has run out.
   */
  private int[] index = NO_INDEX;

  /** How much of the index is in use: a power of two, or 0. */
  private int indexSlots;

  private int indexed;

  @ForceInline
  public void add(Object made) {
    int position = size;
    if (position >= objects.length) {
      grow();
    }
    Memory.U.putReference(objects, Elements.referenceOffset(position), made);
    size = position + 1;
  }

  /** Adds an object that its maker may have added just before. */
  public void addAgain(Object made) {
    if (size == 0 || objects[size - 1] != made) {
      add(made);
    }
  }

  public boolean madeSince(Object object, int mark) {
    return size > mark && positionOf(object) >= mark;
  }

  /** Like {@link #madeSince}, but may say no for an object that is not among the latest. */
  public boolean madeLately(Object object, int mark) {
    return search(object, Math.max(mark, size - RECENT)) >= 0;
  }

  /** Where the object stands in the list, or -1. */
  public int positionOf(Object object) {
    int recent = search(object, Math.max(0, size - RECENT));
    if (recent >= 0 || size <= RECENT) {
      return recent;
    }
    updateIndex();
    return index[slotOf(object)] - 1;
  }

  /** The object at this position, or null if it has been disowned. */
  public @Nullable Object get(int position) {
    return objects[position];
  }

  /** Has the object at this position count as shared from now on. */
  public void disown(int position) {
    objects[position] = null;
  }

  public void clear() {
    for (int i = size - 1; i >= 0; i--) {
      objects[i] = null;
    }
    size = 0;
    indexSlots = 0;
    if (objects.length > AccessLog.RETAINED_SLOTS) {
      objects = NO_OBJECTS;
      index = NO_INDEX;
    }
  }

  /** See {@link AccessLog#renew()}. */
  public void renew() {
    objects = new Object[objects.length];
  }

  private int search(Object object, int from) {
    for (int i = size - 1; i >= from; i--) {
      if (objects[i] == object) {
        return i;
      }
    }
    return -1;
  }

  private void updateIndex() {
    if (indexSlots < 2 * size) {
      int slots = Integer.highestOneBit(size - 1) * 4;
      indexSlots = 0;
      Arrays.fill(index, 0, slots, 0);
      indexed = 0;
      indexSlots = slots;
    }
    for (; indexed < size; indexed++) {
      index[slotOf(objects[indexed])] = indexed + 1;
    }
  }

  private int slotOf(@Nullable Object object) {
    int mask = indexSlots - 1;
    int slot = System.identityHashCode(object) & mask;
    while (index[slot] != 0 && objects[index[slot] - 1] != object) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  @DontInline
  private void grow() {
    if (objects.length >= 1 << 29) {
      throw new OutOfMemoryError("A transaction made more objects than its log can hold");
    }
    int capacity = Math.max(INITIAL_CAPACITY, objects.length * 2);
    int[] largerIndex = new int[capacity * 2];
    objects = Arrays.copyOf(objects, capacity);
    index = largerIndex;
    indexSlots = 0;
  }
}
