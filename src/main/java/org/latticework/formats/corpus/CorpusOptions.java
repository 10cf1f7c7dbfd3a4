package org.latticework.formats.corpus;

import org.latticework.formats.audio.Channel;

/**
 * How a corpus of any kind is listed.
 *
 * @param needTranscripts if false, utterances without words are usable
 * @param channel the one to take where the corpus names none
 * @param allowCommands whether the shell commands that a corpus lists may be run
 */
public record CorpusOptions(boolean needTranscripts, Channel channel, boolean allowCommands) {
  /** The first channel, and no commands. */
  public CorpusOptions(boolean needTranscripts) {
    this(needTranscripts, Channel.FIRST, false);
  }
}
