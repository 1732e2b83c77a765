/** Loaded classes: their bytes, their initialisers, and the JDK's powers over them. */
@NullMarked
package dev.tacit.agent.classes;

import org.jspecify.annotations.NullMarked;
