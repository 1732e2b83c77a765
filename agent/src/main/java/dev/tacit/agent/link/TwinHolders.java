package dev.tacit.agent.link;

import dev.tacit.agent.analysis.Role;
import dev.tacit.agent.classes.Trusted;
import dev.tacit.agent.twin.Flavor;
import dev.tacit.agent.twin.TwinClass;
import dev.tacit.runtime.core.diag.Log;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.objectweb.asm.ClassReader;

/**
 * Defines the classes that hold twins. Stack traces must show them, so they cannot be hidden
 * classes, and live as long as their loader. Hence a twin that is written again and comes out the
 * same gets the class that it had.
 */
final class TwinHolders {
  private final Generation generation;
  private final ClassValue<Queue<Holder>> holders =
      new ClassValue<>() {
        @Override
        protected Queue<Holder> computeValue(Class<?> type) {
          return new ConcurrentLinkedQueue<>();
        }
      };

  TwinHolders(Generation generation) {
    this.generation = generation;
  }

  static TwinSites sitesOf(Class<?> holder) {
    return (TwinSites) Trusted.UNSAFE.getReferenceVolatile(holder, linksOffset(holder));
  }

  List<TwinSites> beside(Class<?> original) {
    List<TwinSites> all = new ArrayList<>();
    for (Holder holder : holders.get(original)) {
      all.add(sitesOf(holder.type));
    }
    return all;
  }

  /**
   * Returns a class with the written code.
   *
   * @param purpose names the twin that was asked for
   * @param mayRecur whether it can ever be written again
   */
  Class<?> define(
      Class<?> original,
      String purpose,
      TwinClass.Written written,
      Role role,
      Flavor flavor,
      boolean mayRecur) {
    byte[] code = mayRecur ? withoutName(written.bytes()) : new byte[0];
    Queue<Holder> known = holders.get(original);
    for (Holder earlier : known) {
      if (mayRecur
          && earlier.purpose.equals(purpose)
          && earlier.role == role
          && Arrays.equals(earlier.code, code)
          && sitesOf(earlier.type).requests.equals(written.requests())) {
        return earlier.type;
      }
    }
    if (Log.enabled(Log.Level.DEBUG)) {
      Log.debug("Twin " + written.name() + " for " + written.twins().get(0).name() + ", " + flavor);
    }
    Class<?> holder = Trusted.defineBeside(original, written.name(), written.bytes());
    Trusted.UNSAFE.ensureClassInitialized(holder);
    Trusted.UNSAFE.putReferenceVolatile(
        holder,
        linksOffset(holder),
        new TwinSites(
            new Targets(generation, original, role, flavor, written.name()),
            generation.sharedSites,
            written.requests()));
    known.add(new Holder(holder, purpose, role, code));
    return holder;
  }

  /** The name, which has a serial number, is the first constant. */
  private static byte[] withoutName(byte[] classFile) {
    return Arrays.copyOfRange(classFile, new ClassReader(classFile).getItem(2), classFile.length);
  }

  private static long linksOffset(Class<?> holder) {
    return Trusted.UNSAFE.objectFieldOffset(holder, TwinClass.LINKS_FIELD);
  }

  @SuppressWarnings("ArrayRecordComponent") // Never compared as a whole.
  private record Holder(Class<?> type, String purpose, Role role, byte[] code) {}
}
