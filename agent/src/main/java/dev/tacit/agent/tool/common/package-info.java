/** What any command may use. */
@NullMarked
package dev.tacit.agent.tool.common;

import org.jspecify.annotations.NullMarked;
