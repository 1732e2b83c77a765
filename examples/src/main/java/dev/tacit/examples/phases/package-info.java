/** A load that changes, to show how soon Tacit follows. */
@NullMarked
package dev.tacit.examples.phases;

import org.jspecify.annotations.NullMarked;
