/**
 * Collections of unboxed numbers, for loops that must not allocate.
 *
 * <p>Internal: may change in any release.
 */
@NullMarked
package org.latticework.primitives;

import org.jspecify.annotations.NullMarked;
