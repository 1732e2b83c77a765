package dev.tacit.agent.link;

import dev.tacit.agent.classes.Trusted;
import dev.tacit.agent.twin.Flavor;
import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.util.Objects;

/** One site's copy of {@link LoopTemplate}, in which the JIT can inline the loop's body. */
final class CompiledLoop {
  private CompiledLoop() {}

  /** Takes the handle of one iteration. That of a batch has the same type. */
  static MethodHandle of(MethodHandle iteration, Flavor flavor) {
    return Trusted.findStatic(
        define(iteration), flavor.speculates() ? "speculative" : "inPlace", iteration.type());
  }

  private static Class<?> define(MethodHandle iteration) {
    try (InputStream in =
        Objects.requireNonNull(LoopTemplate.class.getResourceAsStream("LoopTemplate.class"))) {
      return MethodHandles.lookup()
          .defineHiddenClassWithClassData(in.readAllBytes(), iteration, true)
          .lookupClass();
    } catch (IOException | IllegalAccessException e) {
      throw new LinkageError("Cannot define a loop", e);
    }
  }
}
