/** The engine that holds the lock throughout, and writes with an undo log. */
@NullMarked
package dev.tacit.runtime.core.engine.inplace;

import org.jspecify.annotations.NullMarked;
