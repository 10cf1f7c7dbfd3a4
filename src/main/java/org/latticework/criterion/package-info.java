/**
 * Training criteria: from a scored lattice and its reference to occupancies and an objective.
 *
 * <p>Internal: may change in any release.
 */
@NullMarked
package org.latticework.criterion;

import org.jspecify.annotations.NullMarked;
