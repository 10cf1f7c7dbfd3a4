package org.latticework.formats;

import java.io.Serializable;

/** A word or a phone, with its times in seconds from the start of the recording. */
public record TimeMark(String label, double start, double end) implements Serializable {}
