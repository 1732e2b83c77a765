/**
 * The model of Castro, Romano, Didona and Zwaenepoel, "An Analytical Model of Hardware
 * Transactional Memory": pure mathematics, with no threads and no clock.
 */
@NullMarked
package dev.tacit.runtime.tune.rtm.model;

import org.jspecify.annotations.NullMarked;
