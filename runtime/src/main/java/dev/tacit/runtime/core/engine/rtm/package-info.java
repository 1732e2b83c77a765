/** The engine that runs the in-place twins as Intel RTM transactions. */
@NullMarked
package dev.tacit.runtime.core.engine.rtm;

import org.jspecify.annotations.NullMarked;
