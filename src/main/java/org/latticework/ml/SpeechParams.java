package org.latticework.ml;

import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamValidators;
import org.apache.spark.ml.param.Params;

/** The parameters that {@link SpeechEstimator} hands on to its {@link SpeechModel}. */
public interface SpeechParams extends Params {
  /** The binary column with the content of WAV, FLAC or SPHERE files. Default: audio. */
  default Param<String> audioCol() {
    return new Param<>(
        this,
        "audioCol",
        "The binary column with the content of WAV, FLAC or SPHERE files. Default: audio.");
  }

  /** The column of transcripts, to train on or to align. Default: text. */
  default Param<String> textCol() {
    return new Param<>(
        this, "textCol", "The column of transcripts, to train on or to align. Default: text.");
  }

  /** The struct column that transform adds. Default: transcript. */
  default Param<String> outputCol() {
    return new Param<>(
        this, "outputCol", "The struct column that transform adds. Default: transcript.");
  }

  /** What transform does: decode or align. Default: decode. */
  default Param<String> mode() {
    return new Param<>(
        this,
        "mode",
        "What transform does: decode or align.",
        ParamValidators.inArray(new String[] {"decode", "align"}));
  }
}
