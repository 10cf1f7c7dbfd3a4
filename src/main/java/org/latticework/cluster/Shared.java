package org.latticework.cluster;

import java.io.Serializable;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;

/**
 * A value that has been broadcast to the executors. Closing it frees their copies.
 *
 * @param <T> the value, which tasks must not change
 */
public final class Shared<T> implements Serializable, AutoCloseable {
  private static final long serialVersionUID = 1L;

  private final Broadcast<Parcel<T>> broadcast;

  Shared(JavaSparkContext spark, T value) {
    broadcast = spark.broadcast(new Parcel<>(value));
  }

  public T get() {
    return broadcast.value().open();
  }

  @Override
  public void close() {
    broadcast.destroy();
  }
}
