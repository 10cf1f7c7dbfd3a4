/**
 * What a run tells its user: results.json, the table on the terminal, and report.html.
 *
 * <p>Internal: may change in any release.
 */
@NullMarked
package org.latticework.report;

import org.jspecify.annotations.NullMarked;
