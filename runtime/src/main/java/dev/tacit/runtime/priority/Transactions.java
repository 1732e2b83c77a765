package dev.tacit.runtime.priority;

import dev.tacit.runtime.core.engine.Preemptor;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** The engine, as the executor sees it. */
public interface Transactions {
  /** Runs the body as one outermost transaction that reports to the preemptor. */
  @Nullable Object run(Callable<?> body, Preemptor preemptor) throws Exception;
}
