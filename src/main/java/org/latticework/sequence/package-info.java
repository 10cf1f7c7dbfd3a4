/**
 * Sequence labellers. This package has the Spark jobs that train and judge them, and their file;
 * those below it have the mathematics.
 *
 * <p>Internal: may change in any release.
 */
@NullMarked
package org.latticework.sequence;

import org.jspecify.annotations.NullMarked;
