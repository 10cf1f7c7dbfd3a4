/**
 * The GMM-HMM: topologies, state tying, Gaussian mixtures, and their scores on an utterance.
 *
 * <p>A <em>pdf</em> is one Gaussian mixture. A <em>state</em> is a position in one phone's topology
 * together with the pdf that the tree gave it; it owns the transition probabilities.
 *
 * <p>Internal: may change in any release.
 */
@NullMarked
package org.latticework.acoustic;

import org.jspecify.annotations.NullMarked;
