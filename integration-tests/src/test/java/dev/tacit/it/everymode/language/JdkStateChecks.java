package dev.tacit.it.everymode.language;

import static dev.tacit.it.Transactions.rolledBack;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.Tacit;
import java.io.IOException;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.text.BreakIterator;
import java.util.Arrays;
import java.util.Collections;
import java.util.Enumeration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import org.junit.jupiter.api.Test;

/**
 * Mutable state that lies beside what {@code jdk.table} runs with no barriers, or stands in for.
 */
class JdkStateChecks {
  private static final StackTraceElement[] ELSEWHERE = {new StackTraceElement("a.B", "c", null, 1)};

  private int calls;

  @Test
  void aCharacterIteratorsPosition() {
    Same.change(
        () -> {
          BreakIterator letters = BreakIterator.getCharacterInstance();
          letters.setText("tacit");
          return letters;
        },
        BreakIterator::next,
        BreakIterator::current);
  }

  @Test
  void aLoadersEnumerationOfResources() throws IOException {
    ClassLoader loader = getClass().getClassLoader();
    List<URL> all = Collections.list(loader.getResources("META-INF/MANIFEST.MF"));
    Enumeration<URL> shared = loader.getResources("META-INF/MANIFEST.MF");
    rolledBack(shared::nextElement);
    assertThat(Collections.list(shared)).isEqualTo(all);
  }

  @Test
  void aTraceThatIsSet() {
    Exception template = new Exception();
    Same.change(
        () -> {
          Exception thrown = new Exception();
          thrown.setStackTrace(template.getStackTrace());
          return thrown;
        },
        thrown -> thrown.setStackTrace(ELSEWHERE),
        thrown -> List.of(thrown.getStackTrace()));
  }

  @Test
  void aTraceThatIsFilledInAgain() {
    Same.change(
        Exception::new,
        JdkStateChecks::refill,
        thrown -> thrown.getStackTrace()[0].getMethodName().equals("refill"));
  }

  @Test
  void aSharedThrowableIsNotTakenForANewOne() {
    Exception shared = new Exception();
    rolledBack(
        () -> {
          try {
            throw shared.fillInStackTrace();
          } catch (Throwable caught) {
            caught.addSuppressed(new Exception());
          }
        });
    assertThat(shared.getSuppressed()).isEmpty();
    assertThat(shared.getStackTrace()[0].getMethodName()).startsWith("aSharedThrowable");
  }

  @Test
  void anOverrideOfGetStackTraceRunsOnlyWhenCalled() {
    RuntimeException shortened =
        new RuntimeException() {
          @Override
          public StackTraceElement[] getStackTrace() {
            calls++;
            StackTraceElement[] frames = super.getStackTrace();
            return Arrays.copyOf(frames, frames.length - 1);
          }
        };
    Same.result(() -> shortened.getStackTrace().length);
    calls = 0;
    try {
      Tacit.atomic(
          (Runnable)
              () -> {
                throw shortened;
              });
    } catch (RuntimeException expected) {
      assertThat(calls).isZero();
    }
  }

  @Test
  void overridesInReferenceQueuesRunOnlyWhenCalled() {
    ReferenceQueue<Object> queue =
        new ReferenceQueue<>() {
          @Override
          public Reference<?> poll() {
            calls++;
            return super.poll();
          }
        };
    Reference<Object> reference =
        new WeakReference<>(this, queue) {
          @Override
          public boolean enqueue() {
            calls++;
            return super.enqueue();
          }
        };
    reference.enqueue();
    calls = 0;
    rolledBack(queue::poll);
    assertThat(calls).isZero();
    assertThat((Object) Tacit.atomic(() -> queue.poll())).isSameAs(reference);
    assertThat(calls).isOne();
  }

  @Test
  void replacedSystemPropertiesAreSeen() {
    Properties original = System.getProperties();
    Properties replacement = (Properties) original.clone();
    replacement.setProperty("replaced", "yes");
    try {
      Object seen =
          Same.effect(
              () -> {
                System.setProperties(replacement);
                return System.getProperty("replaced");
              });
      assertThat(seen).isEqualTo("yes");
    } finally {
      System.setProperties(original);
    }
  }

  @Test
  void writesToTheRowsOfAnArgumentAreSeen() throws Throwable {
    MethodHandle[] clause = {null, null, MethodHandles.constant(boolean.class, false), null};
    MethodHandle loop =
        Tacit.atomic(
            () -> {
              clause[3] = MethodHandles.constant(String.class, "written");
              return MethodHandles.loop(clause);
            });
    assertThat((Object) loop.invoke()).isEqualTo("written");
  }

  @Test
  void aLoaderSeesWhatItHasJustBeenGiven() {
    Map<String, Class<?>> given = new HashMap<>();
    ClassLoader loader =
        new ClassLoader(null) {
          @Override
          protected Class<?> findClass(String name) throws ClassNotFoundException {
            return Optional.ofNullable(given.get(name)).orElseThrow(ClassNotFoundException::new);
          }
        };
    String name = Sample.class.getName();
    for (Same.Work load :
        List.<Same.Work>of(
            () -> loader.loadClass(name), () -> Class.forName(name, false, loader))) {
      given.clear();
      Same.result(
          () -> {
            given.put(name, Sample.class);
            return load.run();
          });
    }
  }

  @Test
  @SuppressWarnings("DoNotCall")
  void aThreadsTaskThatIsRunDirectlyIsUndone() {
    Thread thread = new Thread(() -> calls++);
    rolledBack(thread::run);
    assertThat(calls).isZero();
  }

  private static void refill(Throwable thrown) {
    thrown.fillInStackTrace();
  }
}
