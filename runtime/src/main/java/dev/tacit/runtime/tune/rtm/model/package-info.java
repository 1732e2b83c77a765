/**
 * The model of Castro, Romano, Didona and Zwaenepoel, "An Analytical Model of Hardware
 * Transactional Memory": pure mathematics, with no threads and no clock.
 *
 * <p>It departs from the paper as follows:
 *
 * <ul>
 *   <li>Equation 6 sums up to ⌊i/γ⌋ full sets, not ⌊i/β⌋, which agrees with enumeration.
 *   <li>The recursion for mixed reads and writes starts from probability 0, not 1.
 *   <li>An attempt's mean duration is the integral of its chance to be alive. The paper's integral
 *       is misprinted, and leaves out capacity aborts.
 *   <li>The recursion for P_R applies the cumulative capacity term once, not at each step.
 *   <li>In R′, dangerous and other transactions have their own weights, which the paper swaps.
 *   <li>The abort probability is aborts over attempts, as a counter shows it. Equation 8 weights it
 *       by time.
 *   <li>The lock's costs, which the paper names and leaves out, lengthen each turn under the lock.
 *   <li>Response time comes from Little's law. The paper subtracts the gaps from a block's time,
 *       which magnifies errors when they are long.
 *   <li>Sparse Gauss–Seidel iteration solves the chain, in place of dense QR decomposition.
 * </ul>
 */
@NullMarked
package dev.tacit.runtime.tune.rtm.model;

import org.jspecify.annotations.NullMarked;
