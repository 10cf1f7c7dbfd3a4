package org.latticework.formats.tagged;

import java.util.List;

/**
 * A sequence as a file has it.
 *
 * @param tokens none for a row of values
 * @param labels one for each token, or one for the row; none if the file has none
 */
public record RawSequence(List<String> tokens, float[] values, List<String> labels) {}
