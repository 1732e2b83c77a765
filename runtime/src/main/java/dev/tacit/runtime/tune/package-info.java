/** The controller thread, which turns samples into the admission limit and each site's mode. */
@NullMarked
package dev.tacit.runtime.tune;

import org.jspecify.annotations.NullMarked;
