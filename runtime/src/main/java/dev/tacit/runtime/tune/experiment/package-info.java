/**
 * The one way to try another value of a setting, and the arbiter that allows one trial at a time.
 */
@NullMarked
package dev.tacit.runtime.tune.experiment;

import org.jspecify.annotations.NullMarked;
