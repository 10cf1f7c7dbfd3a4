package org.latticework.formats.htk;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteOrder;
import java.util.SortedMap;
import java.util.TreeMap;
import org.latticework.frontend.Features;

/**
 * What an export for HTK writes.
 *
 * @param beside the small files that go beside the MMF, by name
 * @param period of a frame, in units of 100 ns
 */
public record HtkFolder(Mmf mmf, SortedMap<String, byte[]> beside, int period, PathExport paths) {
  static final String MMF = "hmmdefs";
  static final String LIST = "tiedlist";
  static final String DICTIONARY = "dict";
  static final String TREES = "trees";
  static final String CONFIG = "hvite.conf";

  /** The same, for features that were transformed beyond what their kind says. */
  public HtkFolder asUserKind() {
    Mmf renamed = new Mmf(ParameterKind.USER, mmf.mixtures(), mmf.states(), mmf.hmms());
    return new HtkFolder(renamed, beside, period, paths);
  }

  /** The MMF and the files beside it, by name. */
  public SortedMap<String, byte[]> files() {
    SortedMap<String, byte[]> files = new TreeMap<>(beside);
    files.put(MMF, mmf.text().getBytes(UTF_8));
    return files;
  }

  /** Features that the Gaussians score, as a parameter file. */
  public byte[] features(Features features) {
    return new HtkFeatureFile(mmf.kind(), period, features).bytes(ByteOrder.BIG_ENDIAN);
  }
}
