package dev.tacit.agent.link;

import dev.tacit.runtime.core.call.Api;
import dev.tacit.runtime.core.diag.Errors;
import dev.tacit.runtime.priority.PriorityService;

/** The parts of the runtime that the API's classes reach by name. */
final class Services {
  private static final PriorityService EXECUTORS = new PriorityService(Api::callPreemptibly);

  private Services() {}

  static Object named(String name) {
    if (name.equals("PriorityExecutor")) {
      return EXECUTORS;
    }
    throw Errors.of(
        "This agent has no service named "
            + name
            + "; use one of the same version as tacit-runtime");
  }
}
