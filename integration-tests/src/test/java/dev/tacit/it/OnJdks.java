package dev.tacit.it;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.params.provider.AnnotationBasedArgumentsProvider;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.ArgumentsSource;
import org.junit.jupiter.params.support.ParameterDeclarations;

/**
 * Runs a costly test on these JDKs, and with {@code -Dit.full} on all. Neighbouring tests name
 * different ones.
 */
@Target(ElementType.METHOD)
@Retention(RetentionPolicy.RUNTIME)
@ArgumentsSource(OnJdks.Provider.class)
public @interface OnJdks {
  Jdk[] value();

  final class Provider extends AnnotationBasedArgumentsProvider<OnJdks> {
    @Override
    protected Stream<Arguments> provideArguments(
        ParameterDeclarations parameters, ExtensionContext context, OnJdks chosen) {
      return Stream.of(Jvm.FULL ? Jdk.values() : chosen.value()).map(Arguments::of);
    }
  }
}
