package dev.tacit.agent.twin;

import dev.tacit.agent.analysis.ClassModel;
import dev.tacit.agent.analysis.Member;
import dev.tacit.agent.analysis.Role;
import dev.tacit.agent.analysis.TwinRules;
import dev.tacit.agent.classes.Erasure;
import dev.tacit.runtime.core.diag.TwinNames;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassTooLargeException;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.LimitExceededException;
import org.objectweb.asm.MethodTooLargeException;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.analysis.AnalyzerException;

/**
 * Writes one class of twins: a method's, and those of the methods of its own class that it is sure
 * to call. They call each other directly, which saves a class and a call site apiece.
 */
public final class TwinClass {
  /** The static field that holds whatever the link layer needs for this class's call sites. */
  public static final String LINKS_FIELD = "links";

  /** More twins in a class save linking, but some are made for calls that never happen. */
  private static final int MAX_METHODS = 12;

  private static final AtomicInteger SERIAL = new AtomicInteger();

  final ClassModel model;
  final Flavor flavor;
  final TwinRules rules;
  final Role role;
  final String internalName;

  /** Among the twins of this class, which call each other without the link layer. */
  final CallCycles cycles = new CallCycles();

  private final int capacity;
  private final List<SiteRequest> requests = new ArrayList<>();
  private final List<Twin> twins = new ArrayList<>();
  private final Map<SiteRequest, Integer> numbers = new HashMap<>();
  private boolean split;

  /** A method of the class, and its twin's name. The root of a lambda's adapter has no member. */
  public record Twin(@Nullable Member method, Variant variant, String name) {}

  /** A finished class. Its first twin is the one that was asked for. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Written(String name, byte[] bytes, List<Twin> twins, List<SiteRequest> requests) {}

  private TwinClass(ClassModel model, Flavor flavor, Role role, TwinRules rules, int capacity) {
    this.model = model;
    this.flavor = flavor;
    this.rules = rules;
    this.role = role;
    this.capacity = capacity;
    this.internalName =
        TwinNames.className(
            model.internalName(), role == Role.APPLICATION, SERIAL.incrementAndGet());
  }

  /** Writes the twin of a method. */
  public static Written of(Member method, Flavor flavor, Variant variant, TwinRules rules) {
    try {
      return of(List.of(method), flavor, variant, rules);
    } catch (MethodTooLargeException
        | ClassTooLargeException
        | LimitExceededException withSiblings) {
      try {
        return alone(method, flavor, rules).write(method, method.owner().code(method), variant);
      } catch (MethodTooLargeException | ClassTooLargeException | LimitExceededException e) {
        return inParts(method, flavor, variant, rules);
      }
    }
  }

  /** Writes the twins of methods of one class together. Throws if they do not fit. */
  public static Written of(List<Member> methods, Flavor flavor, Variant variant, TwinRules rules) {
    Member first = methods.get(0);
    TwinClass twinClass =
        new TwinClass(
            first.owner(),
            flavor,
            rules.role(first.type()),
            rules,
            Math.max(methods.size(), MAX_METHODS));
    for (Member method : methods) {
      twinClass.include(method, variant);
    }
    return twinClass.write(first, first.owner().code(first), variant);
  }

  /** Writes the twin of a method as a {@link SplitMethod}, which fits whatever its length. */
  public static Written inParts(Member method, Flavor flavor, Variant variant, TwinRules rules) {
    TwinClass twinClass = alone(method, flavor, rules);
    twinClass.split = true;
    // Under this name the driver stays out of stack traces, where its parts stand for the method.
    twinClass.twins.add(new Twin(method, variant, TwinNames.LAMBDA_ADAPTER));
    return twinClass.write(method, method.owner().code(method), variant);
  }

  private static TwinClass alone(Member method, Flavor flavor, TwinRules rules) {
    return new TwinClass(method.owner(), flavor, rules.role(method.type()), rules, 1);
  }

  /** Writes the twin of a static method that {@code host} does not really have. */
  public static Written ofSynthetic(
      ClassModel host, MethodNode code, Flavor flavor, Role role, TwinRules rules) {
    MethodNode copy = new MethodNode(code.access, code.name, code.desc, null, null);
    code.accept(copy);
    int capacity = role == rules.role(host.type()) ? MAX_METHODS : 1;
    try {
      return new TwinClass(host, flavor, role, rules, capacity).write(null, code, Variant.GENERAL);
    } catch (MethodTooLargeException
        | ClassTooLargeException
        | LimitExceededException withSiblings) {
      return new TwinClass(host, flavor, role, rules, 1).write(null, copy, Variant.GENERAL);
    }
  }

  boolean isSplit() {
    return split;
  }

  int add(SiteRequest request) {
    // So long a method could overflow the constant pool, unless equal sites share their constants.
    Integer known = split ? numbers.putIfAbsent(request, requests.size()) : null;
    if (known != null) {
      return known;
    }
    requests.add(request);
    return requests.size() - 1;
  }

  /** The name of the method's twin in this class, which it joins if there is room. */
  @Nullable String include(Member method, Variant variant) {
    for (Twin twin : twins) {
      if (twin.method == method && twin.variant == variant) {
        return twin.name;
      }
    }
    if (twins.size() >= capacity) {
      return null;
    }
    Twin twin = new Twin(method, variant, TwinNames.methodName(method.name(), twins.size()));
    twins.add(twin);
    return twin.name;
  }

  private Written write(@Nullable Member root, MethodNode rootCode, Variant variant) {
    ClassWriter writer =
        new ClassWriter(ClassWriter.COMPUTE_FRAMES) {
          /**
           * Every use that needs more than {@code Object} has a cast, so no class has to be loaded.
           */
          @Override
          protected String getCommonSuperClass(String first, String second) {
            return Erasure.OBJECT.getInternalName();
          }
        };
    writer.visit(
        Opcodes.V17,
        Opcodes.ACC_FINAL | Opcodes.ACC_SUPER | Opcodes.ACC_SYNTHETIC,
        internalName,
        null,
        Erasure.OBJECT.getInternalName(),
        null);
    writer.visitSource(model.sourceFile(), null);
    writer.visitField(
        Opcodes.ACC_STATIC | Opcodes.ACC_VOLATILE, LINKS_FIELD, Code.OBJECT, null, null);
    if (twins.isEmpty()) {
      twins.add(new Twin(root, variant, TwinNames.methodName(rootCode.name, 0)));
    }
    for (int i = 0; i < twins.size(); i++) {
      Twin twin = twins.get(i);
      MethodNode code = i == 0 ? rootCode : model.code(Objects.requireNonNull(twin.method));
      try {
        String originalName = code.name;
        new TwinMethod(this, code, twin.variant, twin.name).rewrite();
        if (split) {
          new SplitMethod(internalName, code).write(writer, internalName, originalName);
        } else {
          code.accept(writer);
        }
      } catch (AnalyzerException e) {
        throw new IllegalArgumentException("its bytecode is not valid: " + e.getMessage(), e);
      }
    }
    return new Written(internalName.replace('/', '.'), writer.toByteArray(), twins, requests);
  }
}
