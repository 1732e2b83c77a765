package dev.tacit.agent.twin;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/**
 * Finds the calls that a recursion must pass, as they come to be known. Those that it accepts form
 * no cycle among themselves, so a check at each of the others bounds every recursion.
 */
public final class CallCycles {
  private final Map<String, Set<String>> callees = new HashMap<>();

  /** Tells whether the call needs a check, and otherwise accepts it. */
  public synchronized boolean closesCycle(String caller, String callee) {
    Set<String> seen = new HashSet<>(Set.of(callee));
    Deque<String> pending = new ArrayDeque<>(seen);
    for (String next = pending.poll(); next != null; next = pending.poll()) {
      if (next.equals(caller)) {
        return true;
      }
      for (String further : callees.getOrDefault(next, Set.of())) {
        if (seen.add(further)) {
          pending.add(further);
        }
      }
    }
    Set<String> accepted = callees.get(caller);
    if (accepted == null) {
      accepted = new HashSet<>();
      callees.put(caller, accepted);
    }
    accepted.add(callee);
    return false;
  }
}
