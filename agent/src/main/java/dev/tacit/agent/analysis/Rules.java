package dev.tacit.agent.analysis;

import dev.tacit.agent.classes.Trusted;
import dev.tacit.agent.entry.ApiRedirect;
import dev.tacit.agent.entry.AtomicSpec;
import dev.tacit.agent.entry.Selection;
import dev.tacit.runtime.core.sync.Elision;
import java.lang.reflect.Modifier;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;

/** What the options, the annotations and the JDK table say about a class or member. */
public final class Rules implements TwinRules {
  private final Models models;
  private final Selection selection;
  private final Marks marks;

  public Rules(Models models, Selection selection) {
    this.models = models;
    this.selection = selection;
    this.marks = new Marks(selection.options());
  }

  /** How a call from {@code caller} runs the method. */
  public Treatment treatment(Class<?> caller, Member method) {
    Class<?> type = method.type();
    if (type.isHidden()) {
      return Treatment.LAMBDA;
    }
    if (Elision.ON && type == String.class && method.name().equals("hashCode")) {
      return new Treatment(Treatment.Kind.INTRINSIC, "ScalarHashes");
    }
    if (ApiRedirect.isApi(type.getName()) && !method.is(Opcodes.ACC_PRIVATE)) {
      return Treatment.API;
    }
    AtomicSpec atomic = atomicSpec(method);
    if (atomic != null && atomic.refusal() != null) {
      return Treatment.RAW;
    }
    if (atomic == null && (marks.isUntracked(method) || Coverage.isAdded(method.name()))) {
      return Treatment.UNTRACKED;
    }
    if ((method.is(Opcodes.ACC_NATIVE) && !isListed(type)) || !method.owner().hasBytes()) {
      return Treatment.EFFECT;
    }
    if (marks.isIrrevocable(method)) {
      return JdkTable.canBeTwinned(method) ? Treatment.IRREVOCABLE : Treatment.EFFECT;
    }
    return isListed(type) ? JdkTable.treatment(method, caller.getPackageName()) : Treatment.TWIN;
  }

  public @Nullable AtomicSpec atomicSpec(Member method) {
    return selection.spec(method.type(), method.name(), method.descriptor());
  }

  @Override
  public Models models() {
    return models;
  }

  @Override
  public Role role(Class<?> type) {
    if (type.isHidden()) {
      Class<?> host = type.getNestHost();
      return host == type ? Role.FOREIGN : role(host);
    }
    if (isListed(type)) {
      return JdkTable.isPlain(type) ? Role.PLAIN : Role.FOREIGN;
    }
    return selection.isApplication(type.getName()) ? Role.APPLICATION : Role.FOREIGN;
  }

  @Override
  public boolean isUntracked(Member field) {
    return marks.isUntracked(field) || (isListed(field.type()) && JdkTable.isUntracked(field));
  }

  @Override
  public boolean isAtomicVariable(Member field) {
    return field.is(Opcodes.ACC_VOLATILE)
        && Trusted.isJdk(field.type())
        && JdkTable.hasAtomicVariables(field.type());
  }

  @Override
  public boolean elidesMonitors(Class<?> type) {
    return marks.elidesMonitors(type.getName())
        || (Trusted.isJdk(type) && JdkTable.elidesMonitors(type));
  }

  @Override
  public boolean isPlainCall(Class<?> caller, Member method) {
    return !method.is(Opcodes.ACC_ABSTRACT)
        && treatment(caller, method).kind() == Treatment.Kind.TWIN
        && atomicSpec(method) == null;
  }

  @Override
  public boolean isPure(String owner, String name, String descriptor) {
    if (!owner.startsWith("java/lang/") || owner.indexOf('/', "java/lang/".length()) >= 0) {
      return false;
    }
    Class<?> type;
    try {
      type = Trusted.load(owner, Object.class);
    } catch (LinkageError e) {
      return false;
    }
    Member method =
        Modifier.isPublic(type.getModifiers())
            ? models.resolveMethod(type, name, descriptor)
            : null;
    return method != null
        && method.is(Opcodes.ACC_PUBLIC)
        && method.isStaticallyBound()
        && !JdkTable.isCallerSensitive(method)
        && treatment(Object.class, method).kind() == Treatment.Kind.RAW;
  }

  @Override
  public boolean isBounded(String internalName, String method) {
    return JdkTable.isBounded(internalName.replace('/', '.'), method);
  }

  @Override
  public boolean isImmutable(String internalName) {
    return JdkTable.isValue(internalName.replace('/', '.'));
  }

  /** The table covers the JDK, and Tacit's own classes. */
  private static boolean isListed(Class<?> type) {
    return Trusted.isJdk(type)
        || type.getClassLoader() == Rules.class.getClassLoader()
        || (type.getClassLoader() == null && type.getName().startsWith("dev.tacit."));
  }
}
