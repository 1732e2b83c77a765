/** The engine that reads with plain loads, keeps no read log, and locks at its first write. */
@NullMarked
package dev.tacit.runtime.core.engine.optimistic;

import org.jspecify.annotations.NullMarked;
