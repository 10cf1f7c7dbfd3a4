/**
 * The aligner, the decoder with its lattices, and error rates.
 *
 * <p>Internal: may change in any release.
 */
@NullMarked
package org.latticework.search;

import org.jspecify.annotations.NullMarked;
