package org.latticework.primitives;

import java.util.Arrays;

/** A growing array of floats. Reads are not checked against the size. */
public final class FloatList {
  private float[] values = new float[16];
  private int size;

  public int size() {
    return size;
  }

  public float get(int index) {
    return values[index];
  }

  public void set(int index, float value) {
    values[index] = value;
  }

  public void add(float value) {
    if (size == values.length) values = Arrays.copyOf(values, 2 * size);
    values[size++] = value;
  }

  public void truncate(int newSize) {
    size = newSize;
  }

  public float[] toArray() {
    return Arrays.copyOf(values, size);
  }
}
