package org.latticework.scorespace.margin;

/** A relabeller whose SVMs are weighed against the decoder by one knob. */
public interface Voting extends Relabeller<Ballot> {
  /** What an SVM's margin of 1 is worth, in nats of the language model. */
  double trust();

  Voting trusting(double trust);

  @Override
  default int choose(Ballot ballot) {
    return trust() == 0 ? ballot.words()[0] : ballot.winner(trust());
  }
}
