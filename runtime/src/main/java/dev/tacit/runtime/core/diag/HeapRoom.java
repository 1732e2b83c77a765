package dev.tacit.runtime.core.diag;

import java.lang.ref.Reference;
import java.lang.ref.SoftReference;

/**
 * Raises an {@code OutOfMemoryError} before work that may initialise classes, since an initialiser
 * that fails once has failed for good.
 *
 * <p>The JVM clears every soft reference before it runs out of memory. So a reserve that is softly
 * held is room for the work, costs one read to check, and takes nothing from the application.
 */
final class HeapRoom {
  private static final long LEAST_BYTES = 2 << 20;
  private static final long MOST_BYTES = 32 << 20;

  /** G1 allocates only in whole regions, and gives one to an array of this share of the heap. */
  private static final int REGIONS = 2048;

  /** Keeps the array with its header from spilling into one more region. */
  private static final int HEADER_BYTES = 64;

  /** Racy: two threads may each make one, and either serves. */
  private static volatile SoftReference<byte[]> reserve = new SoftReference<>(null);

  private HeapRoom() {}

  /** Makes sure of twice the least reserve beside the reserve itself, for this moment. */
  static void ensureMore() {
    byte[] more = new byte[(int) (2 * LEAST_BYTES) - HEADER_BYTES];
    try {
      ensure();
    } finally {
      Reference.reachabilityFence(more);
    }
  }

  static void ensure() {
    if (reserve.get() == null) {
      long share = Runtime.getRuntime().maxMemory() / REGIONS;
      long size = Math.min(Math.max(share, LEAST_BYTES), MOST_BYTES) - HEADER_BYTES;
      reserve = new SoftReference<>(new byte[(int) size]);
    }
  }
}
