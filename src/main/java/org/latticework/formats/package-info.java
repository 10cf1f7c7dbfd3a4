/**
 * Other tools' files, read into the core types and written from them.
 *
 * <p>Internal: may change in any release.
 */
@NullMarked
package org.latticework.formats;

import org.jspecify.annotations.NullMarked;
