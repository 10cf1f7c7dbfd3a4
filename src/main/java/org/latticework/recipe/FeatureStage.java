package org.latticework.recipe;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.latticework.cluster.DistributedPass;
import org.latticework.diagnostic.InputException;
import org.latticework.frontend.FrontEnd;
import org.latticework.frontend.MfccOptions;
import org.latticework.store.PartReader;
import org.latticework.store.Recording;
import org.latticework.store.Storage;
import org.latticework.store.Table;
import org.latticework.store.Utterance;
import org.latticework.training.FeatureExtraction;
import org.latticework.training.SignalKind;

/** Fixes the front end on the training data, and applies it to every set. */
public final class FeatureStage implements Stage {
  static final String NAME = "features";

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public int passes(Settings settings) {
    return 2 * DataSet.values().length;
  }

  @Override
  public Optional<Map<String, String>> inputs(
      Storage storage, RunFolder folder, Settings settings) {
    return Optional.of(
        folder.fingerprints(DataSet.tables(DataSet.ALL, List.of(WorkFolder.RECORDINGS))));
  }

  @Override
  public List<String> outputs() {
    return DataSet.tables(DataSet.ALL, List.of(WorkFolder.UTTERANCES), WorkFolder.FRONT_END);
  }

  @Override
  public void work(Session session, RunFolder folder, Settings settings) {
    WorkFolder work = new WorkFolder(session.storage(), folder);
    DistributedPass pass = session.pass();
    FrontEnd frontEnd = configure(work.recordings(DataSet.TRAIN), settings);
    for (DataSet set : DataSet.values()) {
      if (!work.has(set)) {
        folder.dropTable(WorkFolder.UTTERANCES, set);
        continue;
      }
      try (FeatureExtraction extraction =
          new FeatureExtraction(pass, pass.rows(work.recordings(set)), frontEnd)) {
        if (set == DataSet.TRAIN && settings.get(Keys.SUBTRACT_MEAN)) {
          frontEnd =
              frontEnd.withPrior(
                  new FrontEnd.MeanPrior(
                      extraction.globalMean(), settings.get(Keys.MEAN_FRAMES), null));
        }
        pass.store(
            "features of " + set.label(),
            extraction.utterances(frontEnd),
            folder.draft(WorkFolder.UTTERANCES, set, Utterance.SCHEMA, work.utteranceSources(set)));
      }
    }
    work.write(frontEnd);
    session.say(frontEnd.dimension() + " dimensions, from " + SignalKind.of(frontEnd).describe());
  }

  private static FrontEnd configure(Table<Recording> training, Settings settings) {
    Recording first;
    try (PartReader<Recording> reader = training.read(0)) {
      first = reader.next();
    }
    MfccOptions mfcc = first.sampleRate() > 0 ? mfcc(first.sampleRate(), settings) : null;
    int dimension = mfcc == null ? first.signal().dimension() : mfcc.cepstra();
    return new FrontEnd(
        mfcc, dimension, null, settings.get(Keys.DELTA_ORDER), settings.get(Keys.DELTA_WINDOW));
  }

  private static MfccOptions mfcc(int sampleRate, Settings settings) {
    try {
      return new MfccOptions(
          sampleRate,
          settings.get(Keys.FRAME_LENGTH),
          settings.get(Keys.FRAME_SHIFT),
          settings.get(Keys.PREEMPHASIS),
          settings.get(Keys.MEL_BINS),
          settings.get(Keys.LOW_FREQUENCY),
          settings.get(Keys.HIGH_FREQUENCY),
          settings.get(Keys.CEPSTRA),
          settings.get(Keys.LIFTER),
          settings.get(Keys.USE_ENERGY),
          settings.get(Keys.DITHER));
    } catch (IllegalArgumentException e) {
      throw new InputException(
          "features",
          String.valueOf(e.getMessage()),
          "Change the features keys to suit the audio.");
    }
  }
}
