/**
 * A corpus as its files describe it, before any audio or features are read.
 *
 * <p>Internal: may change in any release.
 */
@NullMarked
package org.latticework.formats.corpus;

import org.jspecify.annotations.NullMarked;
