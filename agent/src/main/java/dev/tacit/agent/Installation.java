package dev.tacit.agent;

import dev.tacit.agent.attach.Refusal;
import dev.tacit.agent.attach.Stragglers;
import dev.tacit.agent.classes.ClassBytes;
import dev.tacit.agent.classes.Redefinitions;
import dev.tacit.agent.entry.Checkpoint;
import dev.tacit.agent.entry.ClassLoaderHooks;
import dev.tacit.agent.entry.EntryTransformer;
import dev.tacit.agent.entry.KeptAdditions;
import dev.tacit.agent.entry.Selection;
import dev.tacit.agent.entry.Survey;
import dev.tacit.agent.link.Linker;
import dev.tacit.agent.options.Options;
import dev.tacit.runtime.core.diag.Errors;
import dev.tacit.runtime.core.diag.Log;
import dev.tacit.runtime.core.linkage.Linkage;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;

/** The transformers and the linker of this JVM, wired together. */
final class Installation {
  private final Instrumentation instrumentation;
  private final Selection selection = new Selection();
  private final Checkpoint checkpoint = new Checkpoint(selection);
  private final ClassBytes bytes;
  private final Linker linker;

  /** Leaves every class as it is until {@link #switchTo} has succeeded. */
  Installation(Instrumentation instrumentation) {
    this.instrumentation = instrumentation;
    Errors.ignoreLoader(Objects.requireNonNull(Installation.class.getClassLoader()));
    bytes = new ClassBytes(instrumentation, selection);
    linker = new Linker(bytes, selection);
    Linkage.install(linker);
    ClassLoaderHooks.install(instrumentation, checkpoint);
    instrumentation.addTransformer(new Redefinitions(bytes), true);
    instrumentation.addTransformer(new KeptAdditions(selection), true);
    bytes.install();
    instrumentation.addTransformer(new EntryTransformer(selection, linker, checkpoint), true);
  }

  /**
   * Finds out what the options would change, and fails if a selected method cannot be protected.
   */
  Survey survey(Options options) throws Refusal {
    Survey survey = new Survey(instrumentation, bytes, selection, options);
    extend(survey);
    return survey;
  }

  /**
   * Puts surveyed options into force, for all classes or for none.
   *
   * @param running whether the application's threads may be loading classes meanwhile
   */
  void switchTo(Survey survey, boolean running) throws Refusal {
    Selection.State before = selection.state();
    survey.adopt();
    try {
      if (running) {
        // A class that has passed the transformer is not listed until its definition ends.
        Stragglers.awaitClassDefinitions();
      }
      checkpoint.startRefusing();
      if (running) {
        extend(survey);
      }
      survey.conclude(linker);
      retransform(survey.toRewrite());
    } catch (Refusal e) {
      undo(before);
      throw e;
    } finally {
      linker.followOptions();
    }
  }

  /** Changes options that select no method. */
  void adjust(Options options) {
    selection.adjust(options);
    linker.followOptions();
  }

  /** Adds what the user can see of Tacit, once the first options are in force. */
  void announce() {
    PlatformServerHook.install(instrumentation);
    Runtime.getRuntime()
        .addShutdownHook(new Thread(new IdlePatternWarning(selection), "tacit-exit"));
  }

  private static void extend(Survey survey) throws Refusal {
    survey.extend();
    if (!survey.obstacles().isEmpty()) {
      throw new Refusal(String.join("; ", new LinkedHashSet<>(survey.obstacles())));
    }
  }

  private void retransform(List<Class<?>> classes) throws Refusal {
    try {
      bytes.retransform(classes);
    } catch (UnmodifiableClassException | RuntimeException | LinkageError | InternalError e) {
      throw new Refusal("the JVM refuses to rewrite " + classes + ": " + e);
    }
  }

  /** Takes back the entries of classes that were loaded under the options that failed. */
  private void undo(Selection.State before) throws Refusal {
    List<Class<?>> changed = selection.restore(before, instrumentation.getAllLoadedClasses());
    for (Class<?> type : changed) {
      try {
        retransform(List.of(type));
      } catch (Refusal e) {
        // Either it was never rewritten, or its entries stay, which is safe.
        Log.debug(e.toString());
      }
    }
  }

  private record IdlePatternWarning(Selection selection) implements Runnable {
    @Override
    public void run() {
      for (String pattern : selection.options().unmatchedPatterns()) {
        Log.warn("The pattern " + pattern + " has matched nothing");
      }
    }
  }
}
