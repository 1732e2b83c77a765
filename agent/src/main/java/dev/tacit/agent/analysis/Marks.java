package dev.tacit.agent.analysis;

import dev.tacit.agent.options.Options;
import dev.tacit.agent.options.Patterns;
import java.util.List;

/** What the user has said of a member, by an annotation or by the option that stands in for it. */
public final class Marks {
  private static final String UNTRACKED = "dev.tacit.annotations.Untracked";
  private static final String IRREVOCABLE = "dev.tacit.annotations.Irrevocable";

  private final Options options;

  public Marks(Options options) {
    this.options = options;
  }

  public boolean isUntracked(Declaration member) {
    return isMarked(member, UNTRACKED, options.untracked());
  }

  public boolean isIrrevocable(Declaration method) {
    return isMarked(method, IRREVOCABLE, options.irrevocable());
  }

  public boolean elidesMonitors(String className) {
    return options.elide().matchesClass(className);
  }

  private static boolean isMarked(Declaration member, String annotation, Patterns patterns) {
    return hasAnnotation(member.annotations(), annotation, patterns)
        || hasAnnotation(member.classAnnotations(), annotation, patterns)
        || (!patterns.isEmpty()
            && (patterns.namesMember(member.className(), member.name())
                || patterns.matchesClass(member.className())));
  }

  private static boolean hasAnnotation(List<String> present, String annotation, Patterns patterns) {
    for (String name : present) {
      if (name.equals(annotation) || patterns.matchesAnnotation(name)) {
        return true;
      }
    }
    return false;
  }
}
