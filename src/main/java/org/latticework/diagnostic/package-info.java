/**
 * Faults in users' input, and how they are worded.
 *
 * <p>Internal: may change in any release.
 */
@NullMarked
package org.latticework.diagnostic;

import org.jspecify.annotations.NullMarked;
