package dev.tacit.runtime.observe.jmx;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * What a console shows for an MXBean interface, a getter or an operation. Every one of them needs
 * this. A writable attribute is described on its getter.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.METHOD})
public @interface Description {
  String value();
}
