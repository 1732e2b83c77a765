package dev.tacit.agent.analysis;

/**
 * How a transaction runs a method.
 *
 * @param helper for an intrinsic or a substitute, the simple name of the class that has it
 */
public record Treatment(Kind kind, String helper) {
  public static final Treatment TWIN = new Treatment(Kind.TWIN, "");
  public static final Treatment RAW = new Treatment(Kind.RAW, "");
  public static final Treatment NEW = new Treatment(Kind.NEW, "");
  public static final Treatment EFFECT = new Treatment(Kind.EFFECT, "");
  public static final Treatment UNTRACKED = new Treatment(Kind.UNTRACKED, "");
  public static final Treatment IRREVOCABLE = new Treatment(Kind.IRREVOCABLE, "");
  public static final Treatment API = new Treatment(Kind.API, "");
  public static final Treatment LAMBDA = new Treatment(Kind.LAMBDA, "");

  /** The head of {@code jdk.table} explains those that it uses. */
  public enum Kind {
    TWIN,
    RAW,
    NEW,
    READS,
    CACHE,
    EFFECT,
    INTRINSIC,
    SUBSTITUTE,
    /** As it is, at the user's wish. */
    UNTRACKED,
    /** A twin, after an outside effect is announced. */
    IRREVOCABLE,
    /** A method of {@code Tacit}. */
    API,
    /** A method of a hidden class. */
    LAMBDA;

    /** Tells whether such a call can add to the undo log. */
    public boolean mayWrite() {
      return this != RAW
          && this != NEW
          && this != READS
          && this != CACHE
          && this != UNTRACKED
          && this != API;
    }
  }
}
