package dev.tacit.agent.analysis;

import java.util.List;

/** What a class file says of a field or method, whether or not its class is loaded. */
public interface Declaration {
  /** The binary name of the class that declares it. */
  String className();

  String name();

  String descriptor();

  /** Tells whether it has any of these access flags. */
  boolean is(int flags);

  /** The binary names of its annotations, visible or not. */
  List<String> annotations();

  /** The same for its class. */
  List<String> classAnnotations();
}
