package dev.tacit.agent.tool.check;

import java.util.List;

/** What {@code check} has found. */
record Report(List<AtomicMethod> atomicMethods, List<SharedField> sharedFields) {
  /** An outside effect, and the place in the application that makes it or leads to it. */
  record Effect(String call, String place) {}

  record AtomicMethod(String name, List<Effect> effects) {}

  /** A field that transactions write, and that other code uses. */
  record SharedField(String name, String writtenAt, List<String> usedOutsideAt) {}

  int findings() {
    return sharedFields.size()
        + atomicMethods.stream().mapToInt(method -> method.effects.size()).sum();
  }
}
