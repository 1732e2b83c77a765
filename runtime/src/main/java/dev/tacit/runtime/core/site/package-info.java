/** Atomic methods: how each one runs, and what it has done. */
@NullMarked
package dev.tacit.runtime.core.site;

import org.jspecify.annotations.NullMarked;
