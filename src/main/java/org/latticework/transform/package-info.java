/**
 * Feature transforms, and the estimation of those that maximum likelihood trains.
 *
 * <p>Internal: may change in any release.
 */
@NullMarked
package org.latticework.transform;

import org.jspecify.annotations.NullMarked;
