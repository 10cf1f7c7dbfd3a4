/**
 * Sums over frames that executors compute and the driver merges.
 *
 * <p>Internal: may change in any release.
 */
@NullMarked
package org.latticework.statistics;

import org.jspecify.annotations.NullMarked;
