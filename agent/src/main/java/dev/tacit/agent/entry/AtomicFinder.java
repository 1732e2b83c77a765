package dev.tacit.agent.entry;

import dev.tacit.runtime.core.diag.StackRoom;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.MethodNode;

/** Decides which methods of one class are atomic: by annotation, by pattern or by overriding. */
final class AtomicFinder {
  /** Racy, at the cost of one more check for room. */
  private static boolean byteBuddyStarted;

  private static final String CONTINUATION = "Lkotlin/coroutines/Continuation;)Ljava/lang/Object;";

  private final Ancestry ancestry;
  private final @Nullable ClassLoader loader;
  private final ClassScan scan;
  private final Findings findings = new Findings();

  private AtomicFinder(Ancestry ancestry, @Nullable ClassLoader loader, ClassScan scan) {
    this.ancestry = ancestry;
    this.loader = loader;
    this.scan = scan;
  }

  static Findings find(Ancestry ancestry, @Nullable ClassLoader loader, ClassScan scan) {
    return new AtomicFinder(ancestry, loader, scan).find();
  }

  /** ByteBuddy's initialisers need more than the usual reserve, which other threads share. */
  private Inheritance inheritance() {
    if (!byteBuddyStarted) {
      StackRoom.forStartingLibrary();
    }
    Inheritance inheritance = new Inheritance(ancestry, loader, scan, findings);
    byteBuddyStarted = true;
    return inheritance;
  }

  private Findings find() {
    Declarations declarations = new Declarations(scan, ancestry.patterns);
    // ByteBuddy is slow to start, so it is left alone where there is nothing to inherit.
    Inheritance inheritance = mayInherit() ? inheritance() : null;
    List<String> abstractMethods = new ArrayList<>();
    boolean atomicAbstractMethod = false;
    for (MethodNode method : declarations.type.methods) {
      String key = method.name + method.desc;
      AtomicSpec spec = declarations.of(method);
      spec = spec != null || inheritance == null ? spec : inheritance.overridden(key);
      if ((method.access & Opcodes.ACC_ABSTRACT) != 0) {
        abstractMethods.add(method.name);
        atomicAbstractMethod |= spec != null;
      } else if (spec != null) {
        findings.methods.put(key, checked(method, spec));
      }
    }
    if ((declarations.type.access & Opcodes.ACC_INTERFACE) != 0
        && declarations.type.permittedSubclasses == null
        && atomicAbstractMethod
        && abstractMethods.size() == 1) {
      findings.warnings.add(
          scan.name()
              + "."
              + abstractMethods.get(0)
              + " is atomic in classes that implement it, but not in lambdas. Use Tacit.atomic there.");
    }
    if (inheritance != null) {
      inheritance.keepPromises();
    }
    for (MethodNode method : declarations.type.methods) {
      if ((method.access & EntryRewriter.DROPPED_FLAGS) != 0
          && findings.methods.containsKey(method.name + method.desc)) {
        findings.flagged.add(method.name + method.desc);
      }
    }
    return findings;
  }

  private boolean mayInherit() {
    boolean marked = false;
    for (String supertype : scan.supertypes()) {
      marked |= ancestry.mayHaveAtomicMethods(loader, supertype, new ArrayList<>());
    }
    return marked;
  }

  private AtomicSpec checked(MethodNode method, AtomicSpec spec) {
    String why = null;
    if ((method.access & Opcodes.ACC_NATIVE) != 0) {
      why = "it is native";
    } else if (method.desc.endsWith(CONTINUATION)) {
      why = "it is a Kotlin suspend function, and a transaction cannot leave its thread";
    }
    if (why == null) {
      return spec;
    }
    String refusal = scan.name() + "." + method.name + " cannot be atomic: " + why;
    findings.warnings.add(refusal);
    return spec.refused(refusal);
  }
}
