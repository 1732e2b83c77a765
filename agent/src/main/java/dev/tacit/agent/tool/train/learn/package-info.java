/** Writes and reads profiles, and learns decision trees and size models from them. */
@NullMarked
package dev.tacit.agent.tool.train.learn;

import org.jspecify.annotations.NullMarked;
