package dev.tacit.it.loading;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

/** Starts with the {@link Swapper} alone, and with Tacit's jar on the class path. */
class LateAttachChecks {
  private static final String HEIR = "dev.tacit.it.loading.Purse$Heir";

  @Test
  void loadersAndDefinitionsFromBeforeTheAttachWork() throws Exception {
    ClassLoader strict = new StrictLoaderChecks.BundleWithTwoEntrances();
    HeldDefinition held = new HeldDefinition();
    FutureTask<Class<?>> definition = new FutureTask<>(held);
    new Thread(definition).start();
    held.begun.join();

    FutureTask<Void> attach =
        new FutureTask<>(
            () -> {
              Swapper.attachTacit("");
              return null;
            });
    Thread attacher = new Thread(attach);
    attacher.start();
    while (!attach.isDone() && !waitsForDefinitions(attacher)) {
      Thread.sleep(5);
    }
    held.released.complete(true);
    attach.get();

    assertThat(((BooleanSupplier) make(definition.get())).getAsBoolean()).isTrue();
    Object entries = make(strict.loadClass("dev.tacit.it.loading.Bundled$Entries"));
    assertThat(((Supplier<?>) entries).get()).hasToString("[first!, kept!, caught]");
  }

  private static boolean waitsForDefinitions(Thread thread) {
    return Arrays.stream(thread.getStackTrace())
        .anyMatch(frame -> frame.getMethodName().equals("awaitClassDefinitions"));
  }

  private static Object make(Class<?> type) throws ReflectiveOperationException {
    return type.getConstructor().newInstance();
  }

  /** Stops inside a definition, when the JVM asks for the superclass. */
  private static final class HeldDefinition extends ClassLoader implements Callable<Class<?>> {
    final CompletableFuture<Boolean> begun = new CompletableFuture<>();
    final CompletableFuture<Boolean> released = new CompletableFuture<>();

    @Override
    public Class<?> call() {
      byte[] bytes = ClassFile.of(HEIR);
      return defineClass(HEIR, bytes, 0, bytes.length);
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
      begun.complete(true);
      released.join();
      return super.loadClass(name, resolve);
    }
  }
}
