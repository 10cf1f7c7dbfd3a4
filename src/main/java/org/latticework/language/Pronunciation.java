package org.latticework.language;

import java.io.Serializable;
import java.util.List;

/**
 * One way to say a word, as a lexicon file gives it.
 *
 * @param probability in (0, 1]; 1 when the file gives none
 */
public record Pronunciation(String word, List<String> phones, double probability)
    implements Serializable {}
