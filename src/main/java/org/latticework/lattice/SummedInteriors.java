package org.latticework.lattice;

import static org.latticework.primitives.LogMath.LOG_ZERO;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.latticework.acoustic.FrameScores;
import org.latticework.acoustic.HmmSet;
import org.latticework.primitives.IntList;
import org.latticework.primitives.Interner;
import org.latticework.primitives.LogMath;

/**
 * Each segment takes all the ways through its HMM between its start and end. Segments of one HMM
 * and start share a forward-backward pass.
 */
final class SummedInteriors implements Interiors {
  private final Segments segments;
  private final HmmSet hmms;
  private final FrameScores frames;
  private final double frameScale;
  private final List<Trellis> trellises = new ArrayList<>();
  private final double[] logLikelihoods;

  /** The likelihood of each frame is raised to the power {@code frameScale}. */
  SummedInteriors(Segments segments, HmmSet hmms, FrameScores frames, double frameScale) {
    this.segments = segments;
    this.hmms = hmms;
    this.frames = frames;
    this.frameScale = frameScale;
    int[] hmm = segments.hmmNumbers(hmms);
    Interner starts = new Interner(); // of (HMM, start)
    List<IntList> groups = new ArrayList<>();
    for (int s = 0; s < hmm.length; s++) {
      int group = starts.intern(Interner.pair(hmm[s], segments.start()[s]));
      if (group == groups.size()) groups.add(new IntList());
      groups.get(group).add(s);
    }
    logLikelihoods = new double[hmm.length];
    for (IntList group : groups) {
      Trellis trellis = new Trellis(group.toArray());
      for (int s : trellis.members) logLikelihoods[s] = trellis.leaving(segments.end(s));
      trellises.add(trellis);
    }
  }

  @Override
  public double[] scores(double acousticScale) {
    return Arrays.stream(logLikelihoods).map(value -> acousticScale / frameScale * value).toArray();
  }

  @Override
  public void spread(double[] weights, Visitor visitor) {
    for (Trellis trellis : trellises) {
      if (Arrays.stream(trellis.members).anyMatch(s -> weights[s] != 0)) {
        trellis.spread(weights, visitor);
      }
    }
  }

  /**
   * Entry {@code t * width + position} is about frame {@code start + t}. The exit is a position.
   */
  private final class Trellis {
    private final int[] members;
    private final int[] states;
    private final double[][] logTransitions;
    private final int start;
    private final int length;
    private final int width;

    /** The log probability of the frames before, and of arriving in the position. */
    private final double[] arrived;

    Trellis(int[] members) {
      this.members = members;
      states = segments.states(members[0], hmms);
      start = segments.start()[members[0]];
      length = Arrays.stream(members).map(segments::end).max().orElseThrow() - start;
      width = states.length + 1;
      logTransitions = new double[states.length][];
      Arrays.setAll(
          logTransitions,
          i ->
              states[i] == Segments.UNKNOWN
                  ? new double[0]
                  : Arrays.stream(hmms.transitions(states[i])).map(Math::log).toArray());
      arrived = new double[(length + 1) * width];
      Arrays.fill(arrived, 1, arrived.length, LOG_ZERO);
      for (int t = 0; t < length; t++) {
        for (int position = 0; position < states.length; position++) {
          double emitted = emitted(t, position);
          if (emitted == LOG_ZERO) continue;
          int[] successors = hmms.successors(states[position]);
          for (int i = 0; i < successors.length; i++) {
            int next = (t + 1) * width + successors[i];
            arrived[next] = LogMath.add(arrived[next], emitted + logTransitions[position][i]);
          }
        }
      }
    }

    private double emitted(int t, int position) {
      double before = arrived[t * width + position];
      if (before == LOG_ZERO || states[position] == Segments.UNKNOWN) return LOG_ZERO;
      return before + frameScale * frames.get(start + t, hmms.pdf(states[position]));
    }

    double leaving(int end) {
      return arrived[(end - start) * width + states.length];
    }

    /**
     * As in {@link ForwardBackward}, an entry's weight divides among the ways in as its sum does.
     */
    void spread(double[] weights, Visitor visitor) {
      double[] mass = new double[arrived.length];
      for (int s : members) mass[(segments.end(s) - start) * width + states.length] += weights[s];
      for (int t = length - 1; t >= 0; t--) {
        for (int position = 0; position < states.length; position++) {
          double emitted = emitted(t, position);
          if (emitted == LOG_ZERO) continue;
          int[] successors = hmms.successors(states[position]);
          for (int i = 0; i < successors.length; i++) {
            int next = (t + 1) * width + successors[i];
            if (mass[next] == 0) continue;
            double flow =
                mass[next] * Math.exp(emitted + logTransitions[position][i] - arrived[next]);
            mass[t * width + position] += flow;
            visitor.visit(states[position], successors[i], start + t, start + t + 1, flow);
          }
        }
      }
    }
  }
}
