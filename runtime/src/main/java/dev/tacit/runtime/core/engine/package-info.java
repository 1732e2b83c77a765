/** The seam between the attempt loop and the engines, and what their transactions share. */
@NullMarked
package dev.tacit.runtime.core.engine;

import org.jspecify.annotations.NullMarked;
