package dev.tacit.runtime.core.diag;

import jdk.internal.vm.annotation.DontInline;

/** Raises a {@code StackOverflowError} before work that one must not interrupt. */
public final class StackRoom {
  /** Enough for a queue operation and a park, interpreted. */
  private static final int WAIT_FRAMES = 96;

  /** Enough to load and initialise classes, whose failure would be permanent. */
  private static final int LINK_FRAMES = 768;

  private StackRoom() {}

  public static void forWaiting() {
    descend(WAIT_FRAMES, 1, 2, 3, 4);
  }

  /** Also raises an {@code OutOfMemoryError} if the heap has no room for that. */
  public static void forLinking() {
    descend(LINK_FRAMES, 1, 2, 3, 4);
    HeapRoom.ensure();
  }

  /** The same for a library whose many initialisers all run at once. */
  public static void forStartingLibrary() {
    forLinking();
    HeapRoom.ensureMore();
  }

  /** The arguments stay live across the call, so a compiled frame is at least 48 bytes. */
  @DontInline
  private static long descend(int frames, long a, long b, long c, long d) {
    return frames == 0 ? a : (((descend(frames - 1, b, c, d, a) ^ a) + b) ^ c) + d;
  }
}
