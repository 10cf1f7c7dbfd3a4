package org.latticework.bench;

/**
 * What one run of some work took.
 *
 * @param cpuSeconds of all its threads and processes
 * @param peakBytes the peak resident memory of its processes, summed
 */
public record Usage(double cpuSeconds, double seconds, long peakBytes) {
  Usage times(int factor) {
    return new Usage(factor * cpuSeconds, factor * seconds, peakBytes);
  }
}
