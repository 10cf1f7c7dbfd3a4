/**
 * Words: their pronunciations and their n-gram probabilities.
 *
 * <p>Internal: may change in any release.
 */
@NullMarked
package org.latticework.language;

import org.jspecify.annotations.NullMarked;
