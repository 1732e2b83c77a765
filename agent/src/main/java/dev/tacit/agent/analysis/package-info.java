/** Class models, and the rules that say how a transaction treats each member. */
@NullMarked
package dev.tacit.agent.analysis;

import org.jspecify.annotations.NullMarked;
