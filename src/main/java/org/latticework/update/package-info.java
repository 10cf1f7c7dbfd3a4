/**
 * Update rules: pure functions from a model and its statistics to a better model.
 *
 * <p>Internal: may change in any release.
 */
@NullMarked
package org.latticework.update;

import org.jspecify.annotations.NullMarked;
