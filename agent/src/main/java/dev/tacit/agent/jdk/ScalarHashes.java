package dev.tacit.agent.jdk;

import dev.tacit.agent.classes.Trusted;
import dev.tacit.runtime.core.engine.Tx;
import java.util.Objects;

/**
 * {@code String.hashCode} for hosts with RTM. Since JDK 21 the JIT vectorises the real one, and
 * ends each method that inlines it with VZEROUPPER, even when the hash is cached. That instruction
 * would abort every hardware transaction that looks up a string.
 */
final class ScalarHashes {
  private static final long CACHE = Trusted.UNSAFE.objectFieldOffset(String.class, "hash");

  private ScalarHashes() {}

  /** Caches the hash as the original does: every thread that stores one stores the same. */
  static int hashCode(Object receiver, Tx tx) {
    String text = (String) Objects.requireNonNull(receiver);
    int hash = Trusted.UNSAFE.getInt(text, CACHE);
    if (hash == 0 && !text.isEmpty()) {
      for (int i = 0; i < text.length(); i++) {
        hash = 31 * hash + text.charAt(i);
      }
      Trusted.UNSAFE.putInt(text, CACHE, hash);
    }
    return hash;
  }
}
