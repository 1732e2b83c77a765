package dev.tacit.it.loading;

import org.jspecify.annotations.Nullable;

/** Fills the heap, and gives it back piece by piece. */
final class Ballast {
  private static final int PIECE_BYTES = 32 << 10;

  private @Nullable Piece top;

  private record Piece(@Nullable Piece below, byte[] load) {}

  void fill() {
    try {
      while (true) {
        top = new Piece(top, new byte[PIECE_BYTES]);
      }
    } catch (OutOfMemoryError full) {
      return;
    }
  }

  void shed(int pieces) {
    for (int i = 0; i < pieces && top != null; i++) {
      top = top.below;
    }
  }

  void drop() {
    top = null;
  }
}
