package org.latticework.store;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.NoSuchElementException;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.DelegatingSeekableInputStream;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.io.SeekableInputStream;
import org.apache.parquet.schema.MessageType;
import org.jspecify.annotations.Nullable;

/**
 * Streams the rows of one Parquet file, and checks its pages against their checksums.
 *
 * @param <T> a row
 */
public final class PartReader<T> implements Iterator<T>, Closeable {
  private final String location;
  private final Schema<T> schema;
  private final MessageType type;
  private final ParquetFileReader file;
  private @Nullable RecordReader<Group> rowGroup;
  private long row;
  private long rowGroupEnd;

  PartReader(Storage storage, String location, Schema<T> schema) {
    this.location = location;
    this.schema = schema;
    type = schema.messageType();
    StoredFile stored = new StoredFile(storage, location, storage.size(location));
    try {
      file =
          ParquetFileReader.open(
              stored,
              HadoopReadOptions.builder(new Configuration(false))
                  .usePageChecksumVerification()
                  .build());
    } catch (IOException | RuntimeException e) {
      throw Json.damaged(location, e);
    }
  }

  @Override
  public boolean hasNext() {
    return row < file.getRecordCount();
  }

  @Override
  public T next() {
    if (!hasNext()) throw new NoSuchElementException();
    try {
      if (rowGroup == null || row == rowGroupEnd) {
        PageReadStore pages = file.readNextRowGroup();
        rowGroupEnd += pages.getRowCount();
        rowGroup =
            new ColumnIOFactory()
                .getColumnIO(type, file.getFileMetaData().getSchema())
                .getRecordReader(pages, new GroupRecordConverter(type));
      }
      Row values = new Row(rowGroup.read());
      T value = schema.read(values.string("id"), values);
      row++;
      return value;
    } catch (IOException | RuntimeException e) {
      throw Json.damaged(location + ", row " + (row + 1), e);
    }
  }

  @Override
  public void close() {
    try {
      file.close();
    } catch (IOException e) {
      throw new UncheckedIOException(location + ": " + e.getMessage(), e);
    }
  }

  private record StoredFile(Storage storage, String location, long length) implements InputFile {
    @Override
    public long getLength() {
      return length;
    }

    @Override
    public SeekableInputStream newStream() {
      Reopening in = new Reopening(this);
      return new DelegatingSeekableInputStream(in) {
        @Override
        public long getPos() {
          return in.position;
        }

        @Override
        public void seek(long position) throws IOException {
          in.seek(position);
        }
      };
    }

    @Override
    public String toString() {
      return "it";
    }
  }

  /** Seeks by opening the file again. Parquet seeks only to the footer and to each row group. */
  private static final class Reopening extends InputStream {
    private final StoredFile file;
    private InputStream in;
    private long position;

    Reopening(StoredFile file) {
      this.file = file;
      in = file.storage().open(file.location(), 0);
    }

    void seek(long target) throws IOException {
      if (target == position) return;
      in.close();
      in = file.storage().open(file.location(), target);
      position = target;
    }

    @Override
    public int read() throws IOException {
      int value = in.read();
      if (value >= 0) position++;
      return value;
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
      int count = in.read(bytes, offset, length);
      position += Math.max(0, count);
      return count;
    }

    @Override
    public void close() throws IOException {
      in.close();
    }
  }
}
