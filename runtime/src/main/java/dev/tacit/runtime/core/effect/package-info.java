/** What a rollback keeps once there has been an outside effect, and the hooks. */
@NullMarked
package dev.tacit.runtime.core.effect;

import org.jspecify.annotations.NullMarked;
