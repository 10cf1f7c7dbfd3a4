package org.latticework.training;

import org.latticework.acoustic.AcousticModel;

/** Which discriminative passes and updates are made, and in which order. */
public interface Schedule {

  /** About how many distributed passes {@link #run} makes, dev rescoring included. */
  int jobs();

  /** Trains from a model, and hands each model worth keeping to the trainer. */
  void run(Trainer trainer, AcousticModel start);
}
