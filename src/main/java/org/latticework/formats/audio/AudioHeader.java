package org.latticework.formats.audio;

import java.io.Serializable;

/**
 * What an audio file says of itself.
 *
 * @param samples in each channel; -1 if the file does not say
 */
public record AudioHeader(int sampleRate, int channels, long samples) implements Serializable {}
