/**
 * The command line. Its commands and flags are public; these classes are not.
 *
 * <p>Internal: may change in any release.
 */
@NullMarked
package org.latticework.cli;

import org.jspecify.annotations.NullMarked;
