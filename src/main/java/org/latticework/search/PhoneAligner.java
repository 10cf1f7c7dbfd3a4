package org.latticework.search;

import java.util.Arrays;
import java.util.Optional;
import org.latticework.acoustic.FrameScores;
import org.latticework.acoustic.HmmSet;
import org.latticework.lattice.Segments;
import org.latticework.primitives.LogMath;

/** Finds the states inside phones whose ends are given. One for each utterance. */
public final class PhoneAligner {
  private final HmmSet hmms;
  private final FrameScores scores;

  public PhoneAligner(HmmSet hmms, FrameScores scores) {
    this.hmms = hmms;
    this.scores = scores;
  }

  /** The log probability of each segment's transitions, that out of the phone included. */
  public static double[] logTransitions(HmmSet hmms, Segments segments) {
    double[] sums = new double[segments.size()];
    for (int s = 0; s < sums.length; s++) {
      int exit = hmms.topology(segments.phone()[s]).size();
      int end = segments.firstRun()[s + 1];
      for (int run = segments.firstRun()[s]; run < end; run++) {
        int state = segments.runState()[run];
        int loops = segments.runLength()[run] - 1;
        if (loops > 0) sums[s] += loops * logTransition(hmms, state, hmms.state(state).position());
        int next = run + 1 < end ? hmms.state(segments.runState()[run + 1]).position() : exit;
        sums[s] += logTransition(hmms, state, next);
      }
    }
    return sums;
  }

  /** The part of a graph score that comes from transitions of this log probability. */
  public static double graphScore(double logTransitions) {
    return Weights.TRANSITION_SCALE * logTransitions;
  }

  private static double logTransition(HmmSet hmms, int state, int to) {
    int[] successors = hmms.successors(state);
    for (int i = 0; i < successors.length; i++) {
      if (successors[i] == to) return Math.log(hmms.transitions(state)[i]);
    }
    return LogMath.LOG_ZERO;
  }

  /**
   * The best state for each frame from {@code start} to {@code end - 1}.
   *
   * @param states the state at each position of the phone's HMM
   * @return empty if the HMM cannot take that many frames
   */
  public Optional<int[]> align(int[] states, int start, int end) {
    int width = states.length + 1;
    int frames = end - start;
    double[][] transitions = new double[states.length][width];
    for (int position = 0; position < states.length; position++) {
      int state = states[position];
      Arrays.setAll(transitions[position], to -> graphScore(logTransition(hmms, state, to)));
    }
    double[] best = new double[(frames + 1) * width]; // before the frame's emission
    int[] previous = new int[best.length];
    Arrays.fill(best, 1, best.length, LogMath.LOG_ZERO);
    for (int i = 0; i < frames; i++) {
      for (int from = 0; from < states.length; from++) {
        if (best[i * width + from] == LogMath.LOG_ZERO) continue;
        double acoustic = scores.get(start + i, hmms.pdf(states[from]));
        double emitted = best[i * width + from] + Weights.DEFAULT.acousticScale() * acoustic;
        for (int to = 0, next = (i + 1) * width; to < width; to++, next++) {
          if (emitted + transitions[from][to] > best[next]) {
            best[next] = emitted + transitions[from][to];
            previous[next] = from;
          }
        }
      }
    }
    if (best[best.length - 1] == LogMath.LOG_ZERO) return Optional.empty();
    int[] path = new int[frames];
    for (int i = frames, position = states.length; i > 0; i--) {
      position = previous[i * width + position];
      path[i - 1] = states[position];
    }
    return Optional.of(path);
  }
}
