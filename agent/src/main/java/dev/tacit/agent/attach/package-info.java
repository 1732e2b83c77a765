/** The agent's side of an attach: the request, the reply, and the wait for old bodies. */
@NullMarked
package dev.tacit.agent.attach;

import org.jspecify.annotations.NullMarked;
