package dev.tacit.agent.twin;

import java.util.List;
import org.objectweb.asm.Handle;

/** What an {@code invokedynamic} instruction in a twin stands for. */
public sealed interface SiteRequest {
  /** A call, with the original instruction's operands. */
  record Call(int opcode, String owner, String name, String descriptor, Variant variant)
      implements SiteRequest {}

  /** Initialises a class, and returns it. */
  record Initialised(Class<?> type) implements SiteRequest {}

  /**
   * An original {@code invokedynamic}, to be linked as its own class would link it.
   *
   * @param place tells it from equal instructions of the class, and is the same in every twin
   */
  record Dynamic(
      String place, String name, String descriptor, Handle bootstrap, List<Object> arguments)
      implements SiteRequest {}

  /** A constant that only the original class has the right to resolve. */
  record Constant(Object value) implements SiteRequest {}

  /** An access that could not be resolved, and throws if it is reached. */
  record Failure(LinkageError error) implements SiteRequest {}
}
