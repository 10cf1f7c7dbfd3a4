package org.latticework.lattice;

/** What goes on inside some {@link Segments}: which of its phone's states each frame is in. */
public interface Interiors {
  /**
   * Receives a weight for the frames from {@code start} to {@code end - 1}. They are spent in one
   * state, which is then left for the position {@code next}. After one frame that may be its own.
   */
  @FunctionalInterface
  interface Visitor {
    void visit(int state, int next, int start, int end, double weight);
  }

  /** Each segment's score at an acoustic scale, in a new array. */
  double[] scores(double acousticScale);

  /** Divides each segment's weight among the states of its frames. */
  void spread(double[] weights, Visitor visitor);
}
