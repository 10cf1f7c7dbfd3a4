/**
 * Labelled sequences, what models read of them, and their scores.
 *
 * <p>Internal: may change in any release.
 */
@NullMarked
package org.latticework.sequence.data;

import org.jspecify.annotations.NullMarked;
