package org.latticework.sequence.data;

import java.io.Serializable;

/** A training sequence, as a linear or kernel model sees it. */
public record Observed(String id, Observations attributes, int[] labels) implements Serializable {}
