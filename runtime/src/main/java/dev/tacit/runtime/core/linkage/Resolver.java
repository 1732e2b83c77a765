package dev.tacit.runtime.core.linkage;

import java.lang.invoke.MethodHandle;
import org.jspecify.annotations.Nullable;

/** Chooses a call's target each time that it runs: until it is linked, or among many classes. */
public abstract class Resolver {
  /** Returns the target, given the first argument if that is a reference. */
  public abstract MethodHandle resolve(@Nullable Object first);
}
