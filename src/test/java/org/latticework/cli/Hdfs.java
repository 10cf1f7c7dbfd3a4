package org.latticework.cli;

import java.io.IOException;
import java.nio.file.Path;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.latticework.LocalSpark;

/** A name node and a data node in this JVM, on loopback. */
final class Hdfs implements AutoCloseable {
  final MiniDFSCluster cluster;

  Hdfs(Path folder) throws IOException {
    Configuration conf = new Configuration();
    conf.set(MiniDFSCluster.HDFS_MINIDFS_BASEDIR, folder.toString());
    conf.set("dfs.blocksize", "8m");
    cluster = new MiniDFSCluster.Builder(conf).numDataNodes(1).build();
    cluster.waitActive();
  }

  String at(String path) {
    return "hdfs://127.0.0.1:" + cluster.getNameNodePort() + "/" + path;
  }

  /** Copies a folder in, and returns its URI. */
  String put(Path local, String path) throws IOException {
    for (Path file : ToyRun.files(local)) {
      LocalSpark.STORAGE.copy(file.toString(), at(path + "/" + local.relativize(file)));
    }
    return at(path);
  }

  @Override
  public void close() {
    cluster.shutdown();
  }
}
