package dev.tacit.agent.jdk;

import dev.tacit.agent.analysis.Member;
import java.lang.invoke.MethodHandle;

/** Links methods of the JDK in a way of its own. A class with no state, named in the table. */
interface Intrinsic {
  /** Returns a handle with the type of the method's twin. */
  MethodHandle link(Member method, CallContext context);
}
