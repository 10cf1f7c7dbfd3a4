/**
 * From samples to feature vectors: MFCC, mean normalisation and deltas.
 *
 * <p>Internal: may change in any release.
 */
@NullMarked
package org.latticework.frontend;

import org.jspecify.annotations.NullMarked;
