package dev.tacit.it.loading;

import dev.tacit.annotations.Atomic;
import java.util.function.BooleanSupplier;

/** Tells whether its method is atomic. Tests load it anew in loaders of their own. */
public class Purse implements BooleanSupplier {
  int coins;

  @Atomic
  public void overdraw() {
    coins--;
    throw new IllegalStateException();
  }

  @Override
  public boolean getAsBoolean() {
    try {
      overdraw();
      return false;
    } catch (IllegalStateException expected) {
      return coins == 0;
    }
  }

  /** Atomic only by inheritance, so nothing in its own file says so. */
  public static final class Heir extends Purse {
    private int notes;

    @Override
    public void overdraw() {
      notes--;
      throw new IllegalStateException();
    }

    @Override
    public boolean getAsBoolean() {
      return super.getAsBoolean() && notes == 0;
    }
  }
}
