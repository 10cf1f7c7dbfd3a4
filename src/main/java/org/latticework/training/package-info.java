/**
 * The Spark jobs: ingest, front end, ML training, lattices, discriminative schedules and decoding.
 *
 * <p>Internal: may change in any release.
 */
@NullMarked
package org.latticework.training;

import org.jspecify.annotations.NullMarked;
