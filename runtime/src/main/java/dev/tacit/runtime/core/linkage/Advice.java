package dev.tacit.runtime.core.linkage;

import dev.tacit.runtime.core.engine.CommonBarriers;
import dev.tacit.runtime.core.engine.Tx;
import dev.tacit.runtime.core.site.Site;
import java.lang.invoke.MethodHandle;
import java.util.Objects;
import jdk.internal.vm.annotation.ForceInline;
import jdk.internal.vm.annotation.Stable;
import org.jspecify.annotations.Nullable;

/**
 * What runs around a call in a twin. The link layer binds one to a target as an {@link Around},
 * which makes both constants to the JIT.
 */
public abstract class Advice {
  /** Notes the receiver, which was made in this scope, before code that may hand it on. */
  public static final Advice RECEIVER_ESCAPES =
      new Advice() {
        @Override
        public long before(@Nullable Object first, Tx tx) {
          CommonBarriers.escapes(Objects.requireNonNull(first), tx);
          return 0;
        }
      };

  /** Notes the result, which the call is known to have made. */
  public static final Advice RESULT_IS_NEW =
      new Advice() {
        @Override
        public void after(long token, @Nullable Object result, Tx tx) {
          if (result != null) {
            tx.made(result);
          }
        }
      };

  /** Keeps torn operands from code that has no sandbox. */
  public static final Advice VALIDATES_OPERANDS =
      new Advice() {
        @Override
        @ForceInline
        public long before(@Nullable Object first, Tx tx) {
          tx.validate();
          return 0;
        }
      };

  /** The same for what a twin gives back to such code. */
  public static final Advice VALIDATES_OUTCOME =
      new Advice() {
        @Override
        public void after(long token, @Nullable Object result, Tx tx) {
          tx.validate();
        }

        @Override
        public void failed(long token, Throwable thrown, Tx tx) {
          tx.validate();
        }
      };

  /** A call and its advice. A record, because the JIT trusts a record's fields to be final. */
  public record Around(MethodHandle target, Advice advice, boolean isScope) {}

  /** Runs first, with the first argument if that is a reference. Returns a token for the others. */
  public long before(@Nullable Object first, Tx tx) {
    return 0;
  }

  /** Runs after a return, with the result if that is a reference. */
  public void after(long token, @Nullable Object result, Tx tx) {}

  /** Runs before a throwable passes on. */
  public void failed(long token, Throwable thrown, Tx tx) {}

  /** Makes the call a nested transaction. */
  public static final class Scope extends Advice {
    @Stable private final Site site;

    public Scope(Site site) {
      this.site = site;
    }

    @Override
    @ForceInline
    public long before(@Nullable Object first, Tx tx) {
      return tx.openScope();
    }

    @Override
    @ForceInline
    public void after(long token, @Nullable Object result, Tx tx) {
      tx.closeScope(token);
    }

    @Override
    public void failed(long token, Throwable thrown, Tx tx) {
      tx.failScope(token, site, thrown);
    }
  }

  /** Makes the call an outside effect. */
  public static final class Effect extends Advice {
    private final String what;

    public Effect(String what) {
      this.what = what;
    }

    @Override
    public long before(@Nullable Object first, Tx tx) {
      tx.effect(what);
      return 0;
    }
  }
}
