package dev.tacit.runtime.core.linkage;

import dev.tacit.runtime.core.diag.Errors;
import dev.tacit.runtime.core.engine.Tx;
import dev.tacit.runtime.core.site.BatchPlan;
import dev.tacit.runtime.core.site.Site;
import java.lang.invoke.MethodHandle;
import org.jspecify.annotations.Nullable;

/**
 * The code of one class of lambda as a transaction. Each handle takes the lambda and the shape's
 * arguments, with every reference type erased.
 *
 * @param entry runs it from code that has no twin; a loop's takes its batch for its item
 * @param twins calls it from a twin, with no scope of its own
 * @param plan the sizes of a loop's batches; null for other shapes
 */
public record Body(Site site, MethodHandle entry, TwinTable twins, @Nullable BatchPlan plan) {
  /** What is called. All take two references and an int, used or not, and return a reference. */
  public enum Shape {
    /** {@code Runnable.run}. */
    RUN,
    /** {@code Supplier.get}. */
    GET,
    /** {@code Callable.call}, for the priority executor. */
    CALL,
    /** {@code IntConsumer.accept}, with the int. */
    ACCEPT_INDEX,
    /** {@code Consumer.accept}, with the second reference. */
    ACCEPT_ITEM,
    /** {@code Tacit.orElse}, with both references. */
    OR_ELSE,
    /** {@code List.toArray}, for a site that is not counted. */
    TO_ARRAY
  }

  public static Body of(Object lambda, Shape shape) {
    return Linkage.provider().body(lambda.getClass(), shape);
  }

  /** Runs the body as a transaction, or as a nested one if {@code tx} is given. */
  public @Nullable Object run(Object lambda, @Nullable Object item, int index, @Nullable Tx tx) {
    try {
      return tx == null
          ? (Object) entry.invokeExact(lambda, item, index)
          : nested(lambda, item, index, tx);
    } catch (Throwable thrown) {
      throw Errors.rethrow(thrown);
    }
  }

  /** Calls the body inside a scope that the caller manages. */
  public @Nullable Object call(Object lambda, @Nullable Object item, int index, Tx tx)
      throws Throwable {
    return (Object) twins.of(tx).invokeExact(lambda, item, index, tx);
  }

  private @Nullable Object nested(Object lambda, @Nullable Object item, int index, Tx tx)
      throws Throwable {
    long scope = tx.openScope();
    Object result;
    try {
      result = call(lambda, item, index, tx);
    } catch (Throwable thrown) {
      tx.unfinishedRollback = thrown;
      tx.failScope(scope, site, thrown);
      throw thrown;
    }
    tx.closeScope(scope);
    return result;
  }
}
