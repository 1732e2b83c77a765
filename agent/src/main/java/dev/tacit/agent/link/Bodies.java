package dev.tacit.agent.link;

import dev.tacit.agent.analysis.Member;
import dev.tacit.agent.analysis.Models;
import dev.tacit.agent.analysis.Role;
import dev.tacit.agent.entry.AtomicSpec;
import dev.tacit.agent.twin.Flavor;
import dev.tacit.runtime.core.diag.StackRoom;
import dev.tacit.runtime.core.linkage.Body;
import dev.tacit.runtime.core.site.Site;
import dev.tacit.runtime.core.site.SiteMode;
import dev.tacit.runtime.core.site.Sites;
import dev.tacit.runtime.tune.batch.LoopTuner;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Makes transactions of the lambdas and objects that are given to the API. */
final class Bodies {
  private static final MethodType TYPE =
      MethodType.methodType(Object.class, Object.class, Object.class, int.class);
  private static final String LAMBDA_PREFIX = "lambda$";

  private final Linker linker;
  private final AtomicSites sites;

  /** Filled racily: a record's fields are final, and either of two bodies will do. */
  private final ClassValue<@Nullable Body[]> known =
      new ClassValue<>() {
        @Override
        protected @Nullable Body[] computeValue(Class<?> type) {
          return new Body[Body.Shape.values().length];
        }
      };

  Bodies(Linker linker, AtomicSites sites) {
    this.linker = linker;
    this.sites = sites;
  }

  @SuppressWarnings("EnumOrdinal") // The array is sized from the same enum.
  Body of(Class<?> lambda, Body.Shape shape) {
    @Nullable Body[] bodies = known.get(lambda);
    Body body = bodies[shape.ordinal()];
    if (body == null) {
      body = make(new ShapeCode(lambda, shape));
      bodies[shape.ordinal()] = body;
    }
    return body;
  }

  private Body make(ShapeCode code) {
    StackRoom.forLinking();
    Site site = siteOf(code);
    Roots roots = new Roots(linker, site, code, TYPE);
    return code.shape == Body.Shape.ACCEPT_INDEX || code.shape == Body.Shape.ACCEPT_ITEM
        ? new Body(site, RunnerWriter.define(site, roots.inBatches()), roots, LoopTuner.of(site))
        : new Body(site, RunnerWriter.define(site, roots), roots, null);
  }

  /** One lambda expression has one class in twins and another outside, but one site. */
  private Site siteOf(ShapeCode code) {
    if (code.shape == Body.Shape.TO_ARRAY) {
      return Sites.unlisted("Tacit.forEach");
    }
    Models models = linker.generation().rules.models();
    Member implementation = Lambdas.implementation(code.lambda, models);
    Member method = implementation != null ? implementation : code.method(models);
    String name = method.name();
    if (name.startsWith(LAMBDA_PREFIX) && name.lastIndexOf('$') > LAMBDA_PREFIX.length()) {
      name = name.substring(LAMBDA_PREFIX.length(), name.indexOf('$', LAMBDA_PREFIX.length() + 1));
    }
    boolean task = code.shape == Body.Shape.CALL;
    return sites.site(
        method.type(),
        (task ? "task " : "body ") + method.name() + method.descriptor(),
        method.type().getName() + "." + name,
        task ? new AtomicSpec("", SiteMode.STM, Set.of(), null) : AtomicSpec.DEFAULT);
  }

  private record ShapeCode(Class<?> lambda, Body.Shape shape) implements Root.Code {
    @Override
    public Class<?> owner() {
      return lambda;
    }

    Member method(Models models) {
      Member declared =
          switch (shape) {
            case RUN -> models.of(Runnable.class).method("run", "()V");
            case GET, OR_ELSE -> models.of(Supplier.class).method("get", "()Ljava/lang/Object;");
            case CALL -> models.of(Callable.class).method("call", "()Ljava/lang/Object;");
            case ACCEPT_INDEX -> models.of(IntConsumer.class).method("accept", "(I)V");
            case ACCEPT_ITEM -> models.of(Consumer.class).method("accept", "(Ljava/lang/Object;)V");
            case TO_ARRAY -> models.of(List.class).method("toArray", "()[Ljava/lang/Object;");
          };
      return models.select(lambda, Objects.requireNonNull(declared));
    }

    @Override
    public MethodHandle link(Generation generation, Flavor flavor) {
      Targets targets = new Targets(generation, lambda, Role.APPLICATION, flavor);
      MethodHandle call =
          shape == Body.Shape.OR_ELSE
              ? targets.api(
                  "orElse",
                  "(Ljava/util/function/Supplier;Ljava/util/function/Supplier;)Ljava/lang/Object;")
              : targets.direct(method(generation.rules.models()));
      call =
          switch (shape) {
            case ACCEPT_INDEX -> MethodHandles.dropArguments(call, 1, Object.class);
            case ACCEPT_ITEM, OR_ELSE -> MethodHandles.dropArguments(call, 2, int.class);
            default -> MethodHandles.dropArguments(call, 1, Object.class, int.class);
          };
      return call.asType(call.type().changeReturnType(Object.class));
    }
  }
}
