package dev.tacit.runtime.tune.measure;

import java.util.Locale;

/**
 * What a model can ask about a site. Sizes and distances count executed bytecodes; sets count
 * fields and array elements.
 */
public enum Feature {
  /** Threads that run transactions. */
  THREADS,
  /** The length of one transaction, or of one iteration of a batched loop. */
  SIZE,
  READ_SET,
  WRITE_SET,
  /** From this transaction's end to the start of the same thread's next one. */
  DISTANCE,
  NEXT_SIZE,
  NEXT_READ_SET,
  NEXT_WRITE_SET,
  /** The length of the whole loop around the transaction, or 0 if there is none. */
  LOOP_SIZE;

  /** The name in model files and profiles, such as {@code read_set}. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The name in a sentence, such as "read set". */
  public String words() {
    return key().replace('_', ' ');
  }
}
