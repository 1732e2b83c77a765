package dev.tacit.agent.entry;

import dev.tacit.agent.classes.ConstantPools;
import dev.tacit.runtime.core.diag.Errors;
import dev.tacit.runtime.core.diag.StackRoom;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Stops a class that has missed the {@link EntryTransformer} and may need it.
 *
 * <p>The JVM goes on with the original bytes when it has no heap or stack to call a transformer,
 * and calls none for a class that a transformer causes to be loaded. But it always calls {@code
 * ClassLoader.addClass}, before any thread can find the class, and drops the class if that throws.
 * It remembers only a {@code LinkageError}, so after any other the next use loads the class anew.
 */
public final class Checkpoint implements Consumer<Class<?>> {
  /** The mark of a class that the transformer has left as it was. */
  static final String UNCHANGED = "";

  /** The mark of a class for which the transformer had too little stack. No class shows it. */
  static final String OVERFLOWED = "dev.tacit.agent.Overflowed";

  private final Selection selection;
  private final PerLoader<String> marks = new PerLoader<>();
  private volatile boolean refusing;

  public Checkpoint(Selection selection) {
    this.selection = selection;
  }

  /** Starts to refuse classes. Call it once no definition is older than the transformer. */
  public void startRefusing() {
    refusing = true;
  }

  /**
   * Notes that the transformer is done with a class. That definition may yet fail and the next miss
   * the transformer, so a rewritten class must also show the mark in its constant pool.
   */
  void expect(@Nullable ClassLoader loader, String className, String mark) {
    marks.put(loader, className, mark);
  }

  @Override
  public void accept(Class<?> type) {
    if (isExempt(type)) {
      return;
    }
    String mark = marks.remove(type.getClassLoader(), type.getName());
    if (mark != null && (mark.equals(UNCHANGED) || ConstantPools.mentions(type, mark))) {
      return;
    }
    Ancestry ancestry = selection.ancestry();
    if (!refusing || ancestry == null) {
      return;
    }
    boolean selected =
        ConstantPools.mentions(type, ClassScan.TACIT)
            || ConstantPools.mentions(type, ClassScan.EXECUTOR)
            || ApiRedirect.isApi(type.getName())
            || mayHaveAtomicMethods(type, ancestry);
    if (selected || (EngineDelegation.mayOverride(type) && !isInsideTransformer())) {
      refuse(type, OVERFLOWED.equals(mark));
    }
  }

  private static boolean isExempt(Class<?> type) {
    ClassLoader loader = type.getClassLoader();
    return EntryTransformer.isJdk(type.getModule(), loader)
        || EntryTransformer.isOwn(loader, type.getName());
  }

  private static boolean mayHaveAtomicMethods(@Nullable Class<?> type, Ancestry ancestry) {
    if (type == null || isExempt(type)) {
      return false;
    }
    boolean found = ancestry.marks(type) || mayHaveAtomicMethods(type.getSuperclass(), ancestry);
    for (Class<?> implemented : type.getInterfaces()) {
      found |= mayHaveAtomicMethods(implemented, ancestry);
    }
    return found;
  }

  private static void refuse(Class<?> type, boolean overflowed) {
    // Where the stack or the heap is still short, this is the error that tells which.
    StackRoom.forLinking();
    String refusal = "Cannot make the methods of " + type.getName() + " atomic: ";
    if (overflowed) {
      throw new StackOverflowError(refusal + "the stack ran out while it was loaded");
    }
    if (isInsideTransformer()) {
      throw Errors.of(
          refusal + "a class loader needs it to read a resource for Tacit. Load it earlier.");
    }
    throw new OutOfMemoryError(refusal + "memory ran out while it was loaded");
  }

  private static boolean isInsideTransformer() {
    for (StackTraceElement frame : new Throwable().getStackTrace()) {
      if (frame.getMethodName().equals("transform")
          && frame.getClassName().startsWith(Checkpoint.class.getPackageName())) {
        return true;
      }
    }
    return false;
  }
}
