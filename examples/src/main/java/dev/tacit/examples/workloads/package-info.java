/**
 * The command that runs, measures and compares the STAMP and EigenBench workloads.
 *
 * <p>The parameters that shape contention are the published ones. The amount of work takes two to
 * three seconds on one thread under the lock. The programs differ from the originals as follows:
 *
 * <ul>
 *   <li>Vacation fills its tables in key order.
 *   <li>K-means runs a fixed number of iterations.
 *   <li>Genome cuts each segment during the run, and matches with hash maps of prefixes.
 *   <li>Labyrinth gives every step the same cost. A path that finds a cell taken is planned again,
 *       which is no abort. The lock is held during the search, as the transaction is.
 *   <li>SSCA2 builds the incoming edges only.
 *   <li>Yada refines a mesh of random points, skinniest triangle first.
 *   <li>EigenBench makes each hot write an increment, so that the result can be checked.
 * </ul>
 */
@NullMarked
package dev.tacit.examples.workloads;

import org.jspecify.annotations.NullMarked;
