/**
 * What Latticework keeps: Parquet tables, model files and JSON records, on any Hadoop file system.
 *
 * <p>Internal: may change in any release.
 */
@NullMarked
package org.latticework.store;

import org.jspecify.annotations.NullMarked;
