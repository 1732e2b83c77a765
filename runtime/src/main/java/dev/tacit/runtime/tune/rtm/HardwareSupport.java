package dev.tacit.runtime.tune.rtm;

import dev.tacit.runtime.core.diag.Log;
import dev.tacit.runtime.core.engine.inplace.ElidedLogs;
import dev.tacit.runtime.core.engine.rtm.AbortCause;
import dev.tacit.runtime.core.engine.rtm.Hardware;
import dev.tacit.runtime.core.site.Sites;
import dev.tacit.runtime.core.sync.Phases;
import java.util.List;
import jdk.internal.misc.Unsafe;
import org.jspecify.annotations.Nullable;

/**
 * Whether this JVM can commit hardware transactions. The host is probed when the answer is first
 * wanted, so an application that never uses hardware never loads the shim.
 *
 * @param status why, in words, with the remedy if there is one
 */
public record HardwareSupport(boolean available, String status) {
  private static volatile @Nullable HardwareSupport probed;

  /** The first call on a CPU with RTM takes a fraction of a second. */
  public static HardwareSupport get() {
    if (Sites.effectsFail()) {
      return no("effects=fail turns hardware transactions off");
    }
    HardwareSupport known = probed;
    return known != null ? known : probe();
  }

  /** Hardware is not used, for a reason that completes "unavailable: ". */
  static HardwareSupport no(String reason) {
    return new HardwareSupport(false, "unavailable: ".concat(reason));
  }

  private static synchronized HardwareSupport probe() {
    HardwareSupport found = probed;
    if (found == null) {
      found = HostCheck.run();
      if (found.available) {
        // A first use near the end of a stack would leave a class broken for good.
        for (Class<?> type : List.of(Phases.class, AbortCause.class, ElidedLogs.class)) {
          Unsafe.getUnsafe().ensureClassInitialized(type);
        }
        Hardware.enable();
      }
      probed = found;
      if (Log.enabled(Log.Level.INFO)) {
        Log.info("Hardware transactions are ".concat(found.status));
      }
    }
    return found;
  }
}
