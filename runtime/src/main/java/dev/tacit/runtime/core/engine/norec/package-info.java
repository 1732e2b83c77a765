/** The engine that logs its reads and buffers its writes: NOrec. */
@NullMarked
package dev.tacit.runtime.core.engine.norec;

import org.jspecify.annotations.NullMarked;
