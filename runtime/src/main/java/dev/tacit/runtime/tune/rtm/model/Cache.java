package dev.tacit.runtime.tune.rtm.model;

/**
 * The set-associative cache that holds a hardware transaction's writes.
 *
 * @param reserved lines that are taken, in random sets, before the first access
 */
public record Cache(int sets, int ways, int reserved) {
  /** The 32 KiB first-level data cache of Intel's Haswell. */
  public static final Cache L1 = new Cache(64, 8, 0);

  /** Counting the ways to fill a cache takes time quadratic in its lines. */
  private static final int MAX_LINES = 16_384;

  /** Refuses a geometry that is impossible or too large. */
  public Cache {
    Require.between("sets", sets, 1, MAX_LINES);
    Require.atLeast("ways", ways, 1);
    if (ways > MAX_LINES / sets) {
      throw new BadParameterException(
          "ways",
          "at most " + MAX_LINES / sets + " with " + sets + " sets (" + MAX_LINES + " lines)",
          ways);
    }
    Require.between("reserved", reserved, 0, (long) sets * ways - 1);
  }

  int lines() {
    return sets * ways;
  }
}
