/**
 * Measures our stages beside Kaldi's, each in a process of its own.
 *
 * <p>Internal: may change in any release.
 */
@NullMarked
package org.latticework.bench;

import org.jspecify.annotations.NullMarked;
