package dev.tacit.it.everymode.language;

import static dev.tacit.it.Transactions.rolledBack;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.Tacit;
import dev.tacit.annotations.Atomic;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import java.lang.reflect.Proxy;
import java.security.AccessController;
import java.security.PrivilegedAction;
import java.security.PrivilegedActionException;
import java.security.PrivilegedExceptionAction;
import java.sql.Driver;
import java.sql.DriverManager;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.ListResourceBundle;
import java.util.Map;
import java.util.ResourceBundle;
import java.util.ServiceLoader;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import java.util.logging.Logger;
import javax.security.auth.Subject;
import org.junit.jupiter.api.Test;
import org.junit.platform.engine.TestEngine;

/** What asks the stack for a caller or a loader gets the same answer in a transaction. */
@SuppressWarnings("removal")
class CallerChecks {
  private static final StackWalker WALKER =
      StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);

  private volatile int small;
  private volatile long large;
  private volatile Object reference;

  private record Item(int number) implements Serializable {}

  /** Public, as the JDK makes it by name. */
  public static final class Texts extends ListResourceBundle {
    @Override
    protected Object[][] getContents() {
      return new Object[][] {{"word", "found"}};
    }
  }

  private static final class Asker {
    static Class<?> caller() {
      return WALKER.getCallerClass();
    }

    @Atomic
    static Class<?> callerOfAtomic() {
      return WALKER.getCallerClass();
    }
  }

  private static final class Context extends SecurityManager {
    List<Class<?>> nearest() {
      return List.of(getClassContext()).subList(0, 2);
    }
  }

  @Test
  void deserialisationFindsTheApplicationsClasses() throws IOException {
    Object items = new HashMap<>(Map.of("list", new ArrayList<>(List.of(new Item(1)))));
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(items);
    }
    same(() -> new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject());
  }

  @Test
  void theCallerIsTheOriginalClass() {
    Same.result(() -> Asker.caller());
    Same.result(() -> Asker.class.getDeclaredMethod("caller").invoke(null));
    Same.failure(() -> StackWalker.getInstance().getCallerClass());
    assertThat(Asker.callerOfAtomic()).isEqualTo(CallerChecks.class);
  }

  @Test
  void theClassContextHasTheOriginalClasses() {
    Context context = new Context();
    Same.result(() -> context.nearest());
    Same.result(() -> Context.class.getDeclaredMethod("nearest").invoke(context));
  }

  @Test
  void privateFieldsAreOpenToTheirOwnClass() throws NoSuchFieldException {
    Field field = CallerChecks.class.getDeclaredField("small");
    Same.result(() -> field.canAccess(this));
    same(() -> AtomicIntegerFieldUpdater.newUpdater(CallerChecks.class, "small").get(this));
    same(() -> AtomicLongFieldUpdater.newUpdater(CallerChecks.class, "large").get(this));
    same(
        () ->
            AtomicReferenceFieldUpdater.newUpdater(CallerChecks.class, Object.class, "reference")
                .get(this));
  }

  @Test
  void closedModulesStayClosed() throws NoSuchFieldException {
    Field size = ArrayList.class.getDeclaredField("size");
    Field none = null;
    Same.result(size::trySetAccessible);
    Same.failure(() -> open(size));
    Same.failure(() -> open(none));
  }

  @Test
  void lookupsByNameUseTheCallersLoader() throws ReflectiveOperationException {
    String texts = Texts.class.getName();
    MethodHandle forName =
        MethodHandles.lookup()
            .findStatic(Class.class, "forName", MethodType.methodType(Class.class, String.class));
    same(() -> forName.invoke(texts));
    same(() -> Class.class.getMethod("forName", String.class).invoke(null, texts));
    same(() -> ResourceBundle.getBundle(texts).getString("word"));
    same(() -> Logger.getLogger(texts, texts).getResourceBundle().getString("word"));
    same(() -> ServiceLoader.load(TestEngine.class).findFirst().orElseThrow().getClass());
  }

  @Test
  void driversAreThoseOfTheCallersLoader() throws Exception {
    Driver driver =
        (Driver)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {Driver.class},
                (proxy, method, arguments) ->
                    method.getName().equals("equals") ? proxy == arguments[0] : null);
    DriverManager.registerDriver(driver);
    try {
      same(() -> Collections.list(DriverManager.getDrivers()).contains(driver));
    } finally {
      DriverManager.deregisterDriver(driver);
    }
  }

  @Test
  void anOverrideOfACallerSensitiveMethodRunsOnce() {
    int[] calls = {0};
    Thread thread =
        new Thread() {
          @Override
          public ClassLoader getContextClassLoader() {
            calls[0]++;
            return super.getContextClassLoader();
          }
        };
    Tacit.atomic(thread::getContextClassLoader);
    assertThat(calls[0]).isOne();
  }

  @Test
  void theSubjectReachesItsAction() {
    Subject subject = new Subject();
    PrivilegedAction<Boolean> isCurrent = () -> Same.call(CallerChecks::currentSubject) == subject;
    same(() -> Subject.doAs(subject, isCurrent));
    PrivilegedAction<Boolean> cutOff = () -> AccessController.doPrivileged(isCurrent);
    same(() -> Subject.doAs(subject, cutOff));
  }

  @Test
  void aPrivilegedActionIsPartOfTheTransaction() {
    PrivilegedExceptionAction<Integer> bump = () -> ++small;
    rolledBack(() -> Same.call(() -> AccessController.doPrivileged(bump, null)));
    rolledBack(() -> Same.call(() -> AccessController.doPrivilegedWithCombiner(bump)));
    assertThat(small).isZero();

    PrivilegedExceptionAction<Object> fail =
        () -> {
          throw new IOException();
        };
    Same.result(
        () -> {
          try {
            return AccessController.doPrivileged(fail);
          } catch (PrivilegedActionException e) {
            return e.getException().getClass();
          }
        });
  }

  private static Object currentSubject() throws ReflectiveOperationException {
    return Runtime.version().feature() == 17
        ? Subject.getSubject(AccessController.getContext())
        : Subject.class.getMethod("current").invoke(null);
  }

  private static Object open(Field field) {
    field.setAccessible(true);
    return field;
  }

  /** Like {@link Same#result}, for work that may be an outside effect. */
  private static void same(Same.Work work) {
    assertThat(Tacit.atomic(() -> Same.call(work))).isEqualTo(Same.call(work));
  }
}
