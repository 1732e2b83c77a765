package dev.tacit.it.loading;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tacit.TacitException;
import java.net.URL;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.objectweb.asm.Attribute;
import org.objectweb.asm.ByteVector;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;

/** Classes that the JVM defines without calling the agent. It needs a small heap. */
class MissedTransformerChecks {
  private static final String PURSE = "dev.tacit.it.loading.Purse";
  private static final String HEIR = PURSE + "$Heir";
  private static final String PLAIN = "dev.tacit.it.loading.Bundled$Library";
  private static final int PADDING_BYTES = 1 << 20;
  private static final int SPARE_PIECES = 8;

  @ParameterizedTest
  @ValueSource(strings = {PURSE, HEIR})
  void withNoHeapForTheAgentLoadingFailsAndLaterSucceeds(String name) throws Exception {
    Definer loader = new Definer(name, padded(name));

    assertThat(loader.defineInFullHeap()).isFalse();

    assertThat(isAtomic(loader.define())).isTrue();
  }

  @Test
  void aClassThatNeedsNoRewritingLoadsAllTheSame() {
    assertThat(new Definer(PLAIN, padded(PLAIN)).defineInFullHeap()).isTrue();
  }

  @Test
  void aDefinitionThatFailedAfterTheAgentDoesNotVouchForTheNext() throws Exception {
    Definer loader = new Definer(PURSE, padded(PURSE));
    loader.hidesSupertypes = true;
    assertThatThrownBy(loader::define).isInstanceOf(NoClassDefFoundError.class);
    loader.hidesSupertypes = false;

    assertThat(loader.defineInFullHeap()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(strings = {PURSE, HEIR})
  void theFirstDefinitionThatTheStackAllowsIsAtomic(String name) throws Exception {
    new Definer(name, ClassFile.of(name)).define();

    assertThat(isAtomic(new Definer(name, ClassFile.of(name)).defineAtEndOfStack())).isTrue();
  }

  @Test
  void aClassThatALoaderLoadsForTheAgentIsRefusedByName() throws Exception {
    Definer inner = new Definer(PURSE, ClassFile.of(PURSE));
    List<TacitException> refusals = new ArrayList<>();
    Definer outer =
        new Definer(HEIR, ClassFile.of(HEIR)) {
          @Override
          public @Nullable URL getResource(String name) {
            try {
              inner.define();
            } catch (TacitException e) {
              refusals.add(e);
            }
            return super.getResource(name);
          }
        };

    assertThat(isAtomic(outer.define())).isTrue();

    assertThat(refusals).isNotEmpty().allMatch(e -> e.getMessage().contains(PURSE));
    assertThat(isAtomic(inner.define())).isTrue();
  }

  private static boolean isAtomic(Class<?> purse) throws ReflectiveOperationException {
    return ((BooleanSupplier) purse.getConstructor().newInstance()).getAsBoolean();
  }

  /** The JVM skips the padding, but must copy it to the heap to call an agent. */
  private static byte[] padded(String name) {
    ClassWriter writer = new ClassWriter(0);
    new ClassReader(ClassFile.of(name)).accept(writer, 0);
    writer.visitAttribute(
        new Attribute("Padding") {
          @Override
          protected ByteVector write(ClassWriter to, byte[] code, int size, int stack, int locals) {
            return new ByteVector().putByteArray(null, 0, PADDING_BYTES);
          }
        });
    return writer.toByteArray();
  }

  /** Defines one class. */
  private static class Definer extends ClassLoader {
    private final String className;
    private final byte[] bytes;
    boolean hidesSupertypes;

    Definer(String className, byte[] bytes) {
      this.className = className;
      this.bytes = bytes;
    }

    final Class<?> define() {
      Class<?> loaded = findLoadedClass(className);
      return loaded != null ? loaded : defineClass(className, bytes, 0, bytes.length);
    }

    final boolean defineInFullHeap() {
      Ballast ballast = new Ballast();
      ballast.fill();
      ballast.shed(SPARE_PIECES);
      try {
        return define() != null;
      } catch (OutOfMemoryError refused) {
        return false;
      } finally {
        ballast.drop();
      }
    }

    final Class<?> defineAtEndOfStack() {
      try {
        return defineAtEndOfStack();
      } catch (StackOverflowError deeper) {
        return define();
      }
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
      if (hidesSupertypes) {
        throw new ClassNotFoundException(name);
      }
      return super.loadClass(name, resolve);
    }
  }
}
