/** Errors, warnings and stack traces, in the application's terms. */
@NullMarked
package dev.tacit.runtime.core.diag;

import org.jspecify.annotations.NullMarked;
