package dev.tacit.agent.analysis;

/** What the twin writer asks about the code that it rewrites. */
public interface TwinRules {
  Models models();

  Role role(Class<?> type);

  /** Tells whether a field is used with no barriers. */
  boolean isUntracked(Member field);

  /** Tells whether a field is an atomic variable, whose use is an outside effect. */
  boolean isAtomicVariable(Member field);

  /** Tells whether a class's monitors are skipped. */
  boolean elidesMonitors(Class<?> type);

  /** Tells whether a call from {@code caller} runs the method's twin and nothing else. */
  boolean isPlainCall(Class<?> caller, Member method);

  /** Tells whether a call, by its name alone, is known to touch no mutable state. */
  boolean isPure(String owner, String name, String descriptor);

  /** Tells whether a raw method is harmless even on torn operands. */
  boolean isBounded(String internalName, String method);

  /** Tells whether objects of a class never change, so that a transaction need not note them. */
  boolean isImmutable(String internalName);
}
