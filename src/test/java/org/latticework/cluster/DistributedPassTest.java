package org.latticework.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.SparkException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.latticework.LocalSpark;
import org.latticework.lattice.Lattice;
import org.latticework.store.Keyed;
import org.latticework.store.PathSchemas;
import org.latticework.store.Table;

class DistributedPassTest {

  @ParameterizedTest
  @ValueSource(ints = {1, 7, 70})
  void resultsMergeInTheOrderOfThePartitions(int partitions) {
    List<String> letters = IntStream.range(0, 140).mapToObj(i -> i + ",").toList();
    try (DistributedPass pass = LocalSpark.pass()) {
      String joined =
          pass.reduce(
              "join",
              pass.rows(LocalSpark.split(letters, partitions)),
              "",
              (separator, rows) -> String.join(separator, rows),
              String::concat);
      assertThat(joined).isEqualTo(String.join("", letters));
    }
  }

  @Test
  void aTableJoinsWithTheRowsThatItWasMadeFrom(@TempDir Path folder) {
    List<String> ids = IntStream.range(0, 20).mapToObj(i -> "u" + i).toList();
    try (DistributedPass pass = LocalSpark.pass()) {
      Rows<String> rows = pass.rows(LocalSpark.split(ids, 3));
      Table<Keyed<Lattice>> sevens =
          pass.write(
                  "some",
                  rows,
                  "7",
                  new Table.Draft<>(
                      LocalSpark.STORAGE, folder.toString(), PathSchemas.LATTICES, Map.of()),
                  (ending, input, output) -> {
                    for (String id : input) {
                      if (id.endsWith(ending)) output.accept(new Keyed<>(id, Lattice.empty()));
                    }
                    return true;
                  })
              .table();
      List<String> joined =
          pass.gather(
              "join",
              rows.join(sevens, id -> id, (id, lattice) -> id),
              0,
              (none, input, output) -> input.forEach(output));

      assertThat(joined).containsExactly("u7", "u17");
    }
  }

  @Test
  void aFailedWriteLeavesTheLastTableWhole(@TempDir Path folder) {
    var draft =
        new Table.Draft<>(LocalSpark.STORAGE, folder.toString(), PathSchemas.LATTICES, Map.of());
    try (DistributedPass pass = LocalSpark.pass()) {
      Rows<String> rows = pass.rows(List.of(List.of("a", "b")));
      pass.store("good", rows.map(id -> new Keyed<>(id, Lattice.empty())), draft);
      List<String> before = LocalSpark.STORAGE.list(folder.toString());

      assertThatThrownBy(
              () ->
                  pass.store(
                      "bad", rows.map(id -> new Keyed<>(id.substring(9), Lattice.empty())), draft))
          .isInstanceOf(SparkException.class);
      assertThat(LocalSpark.STORAGE.list(folder.toString())).isEqualTo(before);
      assertThat(Table.open(LocalSpark.STORAGE, folder.toString(), PathSchemas.LATTICES).rows())
          .isEqualTo(2);
    }
  }
}
