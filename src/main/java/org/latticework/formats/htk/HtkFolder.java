package org.latticework.formats.htk;

import java.util.SortedMap;

/**
 * What an export for HTK writes.
 *
 * @param files the small files that go beside the MMF, by name
 * @param period of a frame, in units of 100 ns
 */
public record HtkFolder(Mmf mmf, SortedMap<String, byte[]> files, int period, PathExport paths) {
  public static final String MMF = "hmmdefs";
  static final String LIST = "tiedlist";
  static final String DICTIONARY = "dict";
  static final String TREES = "trees";
  static final String CONFIG = "hvite.conf";
}
