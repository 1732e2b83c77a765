/** Events for the JDK Flight Recorder. */
@NullMarked
package dev.tacit.runtime.observe.jfr;

import org.jspecify.annotations.NullMarked;
