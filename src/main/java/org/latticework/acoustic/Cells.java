package org.latticework.acoustic;

import static org.latticework.kernel.Kernel.BLOCK;

import org.latticework.primitives.Interner;

/**
 * Numbers the (frame, pdf) pairs of an utterance that are in use, so that values for them fit a
 * small array. Cells are added a tile at a time: one pdf over one of the kernel's blocks.
 */
public final class Cells {
  private final Interner tiles = new Interner();

  /** A pair's number. The frames of a tile have consecutive numbers. */
  public int of(int frame, int pdf) {
    return tiles.intern(Interner.pair(frame / BLOCK, pdf)) * BLOCK + frame % BLOCK;
  }

  /** The end of the frames from {@code frame} to {@code end} that lie in one tile. */
  public static int tileEnd(int frame, int end) {
    return Math.min(end, (frame / BLOCK + 1) * BLOCK);
  }

  public int size() {
    return tiles.size() * BLOCK;
  }

  public int frame(int cell) {
    return tiles.high(cell / BLOCK) * BLOCK + cell % BLOCK;
  }

  public int pdf(int cell) {
    return tiles.low(cell / BLOCK);
  }
}
