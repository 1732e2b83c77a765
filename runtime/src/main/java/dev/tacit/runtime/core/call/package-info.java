/** One call of an atomic method or of the API: the attempt loop, nesting and batches. */
@NullMarked
package dev.tacit.runtime.core.call;

import org.jspecify.annotations.NullMarked;
