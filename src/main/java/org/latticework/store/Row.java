package org.latticework.store;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.io.api.Binary;

/** One row of a Parquet file, by column name. */
public final class Row {
  private final Group group;

  Row(Group group) {
    this.group = group;
  }

  public Row put(String column, String value) {
    group.add(column, value);
    return this;
  }

  public Row put(String column, int value) {
    group.add(column, value);
    return this;
  }

  public Row put(String column, double value) {
    group.add(column, value);
    return this;
  }

  public Row put(String column, List<String> values) {
    Group list = group.addGroup(column);
    for (String value : values) list.addGroup(0).add(0, value);
    return this;
  }

  public Row put(String column, int[] values) {
    group.add(column, Binary.fromConstantByteArray(Packed.of(values)));
    return this;
  }

  public Row put(String column, float[] values) {
    group.add(column, Binary.fromConstantByteArray(Packed.of(values)));
    return this;
  }

  public Row put(String column, double[] values) {
    group.add(column, Binary.fromConstantByteArray(Packed.of(values)));
    return this;
  }

  public double[] doubles(String column) {
    return Packed.doubles(group.getBinary(column, 0).toByteBuffer());
  }

  public String string(String column) {
    return group.getString(column, 0);
  }

  public int integer(String column) {
    return group.getInteger(column, 0);
  }

  public double real(String column) {
    return group.getDouble(column, 0);
  }

  public List<String> strings(String column) {
    Group list = group.getGroup(column, 0);
    return IntStream.range(0, list.getFieldRepetitionCount(0))
        .mapToObj(i -> list.getGroup(0, i).getString(0, 0))
        .toList();
  }

  public int[] ints(String column) {
    return Packed.ints(group.getBinary(column, 0).toByteBuffer());
  }

  public float[] floats(String column) {
    return Packed.floats(group.getBinary(column, 0).toByteBuffer());
  }
}
