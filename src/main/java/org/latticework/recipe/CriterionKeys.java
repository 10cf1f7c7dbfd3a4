package org.latticework.recipe;

import static org.latticework.recipe.Key.SWITCH;
import static org.latticework.recipe.Key.number;
import static org.latticework.recipe.Key.oneOf;

import java.util.List;

/** The keys that say what training maximises, and on which lattices. */
final class CriterionKeys {
  private static final KeyList OWN = new KeyList();

  static final Key<String> CRITERION =
      OWN.flagged(
          "train.criterion",
          "--criterion",
          oneOf(Criteria.names()),
          "bmmi",
          "What training maximises.");
  static final Key<Double> BOOST =
      OWN.flagged(
          "train.boost",
          "--boost",
          number(0, 10),
          "0.3",
          "What boosted MMI adds to a path's score for each frame in a wrong phone.");
  static final Key<Double> ACOUSTIC_SCALE =
      OWN.key(
          "train.acoustic-scale",
          number(0.001, 10),
          "0.1",
          "The weight of acoustic log-likelihoods in the criterion.");
  static final Key<Boolean> CANCEL =
      OWN.key(
          "train.cancel",
          SWITCH,
          "true",
          "Whether numerator and denominator cancel in each frame and pdf.");
  static final Key<String> CANCEL_BY =
      OWN.key(
          "train.cancel-by",
          oneOf(List.of("pdf", "transition")),
          "pdf",
          "What must agree in a frame for the sides to cancel, or for it not to be dropped; Kaldi's is transition.");
  static final Key<Boolean> ADD_REFERENCE =
      OWN.key(
          "train.add-reference",
          SWITCH,
          "true",
          "Whether MMI adds the reference to a lattice that lacks it; if not, its objective omits the reference's graph score.");
  static final Key<Boolean> DROP_FRAMES =
      OWN.key(
          "train.drop-frames",
          SWITCH,
          "true",
          "Whether to leave out frames whose reference pdf is not in the lattice.");

  static final Key<Double> MPE_BOOST =
      OWN.key(
          "mpe.boost",
          number(0, 10),
          "0",
          "What train.boost is to boosted MMI, for mpe, mwe, mpfe and smbr.");
  static final Key<String> FRAME_SILENCE =
      OWN.key(
          "mpe.frame-silence",
          oneOf(List.of("plain", "wrong", "one-class")),
          "plain",
          "For mpfe and smbr, a frame of silence is judged as any other, is always wrong, or is right against any silence.");

  static final Key<Double> MCE_SLOPE =
      OWN.key(
          "mce.slope",
          number(1e-6, 100),
          "0.02",
          "The slope of the sigmoid, for each nat that the rivals are ahead.");
  static final Key<Double> MCE_OFFSET =
      OWN.key("mce.offset", number(-100, 100), "0", "The offset of the sigmoid.");

  private CriterionKeys() {}

  static List<Key<?>> all() {
    return OWN.keys();
  }
}
