/**
 * Phone-marked lattices and alignments, and the sums and maxima over their paths.
 *
 * <p>Internal: may change in any release.
 */
@NullMarked
package org.latticework.lattice;

import org.jspecify.annotations.NullMarked;
