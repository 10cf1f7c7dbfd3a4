/**
 * Recipes: their keys, the run folder, and the stages that fill it.
 *
 * <p>Internal: may change in any release.
 */
@NullMarked
package org.latticework.recipe;

import org.jspecify.annotations.NullMarked;
