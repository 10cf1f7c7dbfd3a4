/**
 * Audio files, told apart by their first bytes and decoded to waveforms.
 *
 * <p>Internal: may change in any release.
 */
@NullMarked
package org.latticework.formats.audio;

import org.jspecify.annotations.NullMarked;
