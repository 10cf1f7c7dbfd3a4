package org.latticework.training;

import java.util.List;

/**
 * A knob that the dev set set: the values that were tried, their smoothed WERs, and the one taken.
 */
public record Choice(String knob, List<Double> values, List<Double> devWer, double chosen) {}
