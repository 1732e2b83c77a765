package dev.tacit.agent.entry;

import dev.tacit.agent.classes.ClassBytes;
import dev.tacit.agent.classes.Trusted;
import dev.tacit.runtime.core.call.Api;
import dev.tacit.runtime.core.diag.Log;
import dev.tacit.runtime.core.diag.StackRoom;
import dev.tacit.runtime.core.diag.TwinNames;
import dev.tacit.runtime.core.linkage.Linkage;
import java.lang.instrument.ClassFileTransformer;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/** Sees every class that is loaded, and rewrites the few that have atomic methods. */
public final class EntryTransformer implements ClassFileTransformer {
  /** The JVM loads the original if a transformer throws, but refuses these bytes. */
  private static final byte[] UNLOADABLE = {0, 0, 0, 0, 0, 0, 0, 0};

  private final Selection selection;
  private final StaleTwins twins;
  private final Checkpoint checkpoint;
  private final Orphans orphans = new Orphans();

  public EntryTransformer(Selection selection, StaleTwins twins, Checkpoint checkpoint) {
    this.checkpoint = checkpoint;
    this.selection = selection;
    this.twins = twins;
  }

  @Override
  public byte @Nullable [] transform(
      @Nullable Module module,
      @Nullable ClassLoader loader,
      @Nullable String internalName,
      @Nullable Class<?> redefined,
      @Nullable ProtectionDomain domain,
      byte[] bytes) {
    if (module == null
        || isJdk(module, loader)
        || (internalName != null && isOwn(loader, internalName.replace('/', '.')))
        || (redefined != null && ClassBytes.isCapturing())) {
      return null;
    }
    // The checkpoint sees neither a redefinition nor a class of the boot loader.
    boolean checked = redefined == null && loader != null;
    try {
      if (redefined != null) {
        twins.redefined(redefined);
      }
      if (checked) {
        StackRoom.forLinking();
      }
      return examine(module, loader, internalName, bytes, redefined == null);
    } catch (VirtualMachineError noRoom) {
      if (checked && internalName != null && noRoom instanceof StackOverflowError) {
        checkpoint.expect(loader, internalName.replace('/', '.'), Checkpoint.OVERFLOWED);
      }
      // Unlike these bytes, the checkpoint's error lets a later use of the class try again.
      return checked ? null : UNLOADABLE;
    } catch (RuntimeException | LinkageError e) {
      Log.warn("Cannot make the methods of " + internalName + " atomic, so it is refused", e);
      return UNLOADABLE;
    }
  }

  private byte @Nullable [] examine(
      Module module,
      @Nullable ClassLoader loader,
      @Nullable String internalName,
      byte[] bytes,
      boolean loading) {
    ClassScan scan;
    try {
      scan = new ClassScan(bytes);
    } catch (RuntimeException e) {
      Log.warn("Cannot read " + internalName + ", so none of its methods is atomic: " + e);
      if (loading && loader != null && internalName != null) {
        checkpoint.expect(loader, internalName.replace('/', '.'), Checkpoint.UNCHANGED);
      }
      return null;
    }
    byte[] rewritten = rewrite(loader, scan, loading);
    String mark = Checkpoint.UNCHANGED;
    if (rewritten != null) {
      mark = Type.getInternalName(ApiRedirect.isApi(scan.name()) ? Api.class : Linkage.class);
      if (!module.canRead(Linkage.class.getModule())) {
        Trusted.LANG.addReads(module, Linkage.class.getModule());
      }
    }
    if (selection.ancestry() != null && EngineDelegation.mayOverride(scan)) {
      byte[] delegating = EngineDelegation.rewrite(rewritten != null ? rewritten : bytes);
      if (delegating != null) {
        rewritten = delegating;
        mark = EngineDelegation.PREFIX;
      }
    }
    if (leavesOrphanUnprotected(scan)) {
      return UNLOADABLE;
    }
    if (loading && loader != null) {
      checkpoint.expect(loader, scan.name(), mark);
    }
    return rewritten;
  }

  static boolean isJdk(Module module, @Nullable ClassLoader loader) {
    return module.isNamed() && (loader == null || loader == ClassLoader.getPlatformClassLoader());
  }

  /** Tacit itself, its twins, and the accessors that reflection makes. */
  static boolean isOwn(@Nullable ClassLoader loader, String name) {
    return loader == EntryTransformer.class.getClassLoader()
        || name.startsWith("dev.tacit.agent.")
        || name.startsWith("dev.tacit.internal.")
        || name.startsWith("jdk.internal.reflect.")
        || TwinNames.isTwin(name);
  }

  private byte @Nullable [] rewrite(@Nullable ClassLoader loader, ClassScan scan, boolean loading) {
    Ancestry ancestry = selection.ancestry();
    String name = scan.name();
    if (ApiRedirect.isApi(name)) {
      return ancestry == null ? null : ApiRedirect.rewrite(scan.reader);
    }
    if (ancestry != null && scan.callsTacit()) {
      joinApplication(name);
    }
    List<String> unread = new ArrayList<>();
    boolean marked = ancestry != null && ancestry.mayHaveAtomicMethods(loader, scan, unread);
    if (loading && !unread.isEmpty()) {
      orphans.add(loader, scan, unread);
    }
    if (!marked && (loading || selection.atomicMethods(loader, name).isEmpty())) {
      return null;
    }
    Findings found =
        marked && ancestry != null ? AtomicFinder.find(ancestry, loader, scan) : new Findings();
    for (String warning : found.warnings) {
      selection.warnOnce(warning);
    }
    Additions additions =
        loading ? Additions.neededFor(found, loader, scan) : keep(loader, name, found);
    byte[] complete =
        loading && additions.addsMembers() ? additions.applyTo(scan.bytes) : scan.bytes;
    byte[] rewritten =
        found.methods.isEmpty()
            ? null
            : EntryRewriter.rewrite(complete, found.methods, additions.unflagged());
    selection.record(loader, name, found.methods, additions);
    if (rewritten != null) {
      joinApplication(name);
      Log.info("Atomic in " + name + ": " + found.methods.keySet());
    }
    return rewritten;
  }

  /** A method that lost a flag at load cannot have it back, so it stays atomic in any case. */
  private Additions keep(@Nullable ClassLoader loader, String name, Findings found) {
    Additions additions = selection.additions(loader, name);
    for (String method : additions.unflagged()) {
      found.methods.putIfAbsent(
          method, selection.atomicMethods(loader, name).getOrDefault(method, AtomicSpec.DEFAULT));
    }
    return additions;
  }

  /**
   * The JVM is in the middle of defining such a subtype, so it can no longer be rewritten. Refusing
   * its supertype is the only way to keep it from running.
   */
  private boolean leavesOrphanUnprotected(ClassScan supertype) {
    Ancestry ancestry = selection.ancestry();
    for (Orphans.Orphan orphan : orphans.of(supertype.internalName)) {
      ClassLoader loader = orphan.loader().get();
      if (ancestry == null || loader == null) {
        continue;
      }
      String name = orphan.scan().name();
      List<String> unread = new ArrayList<>();
      boolean marked = ancestry.mayHaveAtomicMethods(loader, orphan.scan(), unread);
      orphans.add(loader, orphan.scan(), unread);
      Set<String> missed = new TreeSet<>();
      if (marked) {
        missed.addAll(AtomicFinder.find(ancestry, loader, orphan.scan()).methods.keySet());
        missed.removeAll(selection.atomicMethods(loader, name).keySet());
      }
      if (!missed.isEmpty()) {
        Log.warn(
            String.format(
                "%s cannot be atomic in %s, so %s is refused: their loader offers no resource for"
                    + " that supertype. Load it first, or mark the overrides as atomic too.",
                missed, name, supertype.name()));
        return true;
      }
    }
    return false;
  }

  private void joinApplication(String className) {
    if (selection.addRootOf(className)) {
      twins.joinedApplication(Selection.rootOf(className));
    }
  }
}
