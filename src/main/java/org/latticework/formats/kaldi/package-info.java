/**
 * Kaldi's data directories, archives and matrices.
 *
 * <p>Internal: may change in any release.
 */
@NullMarked
package org.latticework.formats.kaldi;

import org.jspecify.annotations.NullMarked;
