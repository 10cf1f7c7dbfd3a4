/**
 * The distributed pass, and tables as Spark sees them.
 *
 * <p>Internal: may change in any release.
 */
@NullMarked
package org.latticework.cluster;

import org.jspecify.annotations.NullMarked;
