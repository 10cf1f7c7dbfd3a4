package org.latticework.training;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.latticework.cluster.DistributedPass;
import org.latticework.cluster.Rows;
import org.latticework.diagnostic.Fault;
import org.latticework.diagnostic.InputException;
import org.latticework.formats.corpus.AudioSignal;
import org.latticework.formats.corpus.CorpusEntry;
import org.latticework.formats.corpus.FeatureSignal;
import org.latticework.formats.corpus.Rejection;
import org.latticework.frontend.Features;
import org.latticework.frontend.Waveform;
import org.latticework.store.Recording;
import org.latticework.store.Storage;

/** Reads the audio or features of a corpus on the executors: once to check, and once to store. */
public final class Ingest {
  private static final int ENTRIES_PER_CHECK = 500;

  private final DistributedPass pass;
  private final Storage storage;

  /** An utterance whose signal can be read. */
  public record Checked(CorpusEntry entry, SignalKind kind, double seconds)
      implements Serializable {}

  /** What reading a corpus found. Both lists are in the order of the entries. */
  public record Inspection(List<Checked> readable, List<Rejection> rejections)
      implements Serializable {}

  public Ingest(DistributedPass pass, Storage storage) {
    this.pass = pass;
    this.storage = storage;
  }

  /** Reads every signal to its end. One pass. */
  public Inspection inspect(List<CorpusEntry> entries) {
    int partitions = Math.max(Partitions.LEAST, entries.size() / ENTRIES_PER_CHECK);
    List<Inspection> parts =
        pass.collect(
            "check signals",
            pass.rows(Partitions.split(entries, entry -> 1, partitions)),
            storage,
            Ingest::inspect);
    return new Inspection(
        parts.stream().flatMap(part -> part.readable().stream()).toList(),
        parts.stream().flatMap(part -> part.rejections().stream()).toList());
  }

  private static Inspection inspect(Storage files, Iterable<CorpusEntry> entries) {
    Inspection found = new Inspection(new ArrayList<>(), new ArrayList<>());
    for (CorpusEntry entry : entries) {
      try {
        Recording recording = read(files, entry);
        requireUsable(entry, recording.signal());
        SignalKind kind = new SignalKind(recording.sampleRate(), recording.signal().dimension());
        found.readable().add(new Checked(entry, kind, recording.seconds()));
      } catch (InputException e) {
        Fault fault = e.fault();
        if (!fault.place().equals(entry.signalPlace())) {
          String cause =
              "utterance '%s', in %s: %s".formatted(entry.id(), fault.place(), fault.cause());
          fault = new Fault(entry.signalPlace(), cause, fault.cure());
        }
        found.rejections().add(new Rejection(entry.id(), fault));
      }
    }
    return found;
  }

  private static void requireUsable(CorpusEntry entry, Features signal) {
    float[] values = signal.values();
    if (values.length == 0) {
      throw new InputException(
          entry.signalPlace(),
          "utterance '" + entry.id() + "' has a length of 0",
          "Replace its audio or features, or remove it.");
    }
    for (int i = 0; i < values.length; i++) {
      // Beyond this, a squared distance would overflow a float.
      if (Math.abs(values[i]) < 1e12f) continue;
      throw new InputException(
          entry.signalPlace(),
          "utterance '%s' has the value %s in %s %d"
              .formatted(
                  entry.id(),
                  values[i],
                  entry.signal() instanceof AudioSignal ? "sample" : "frame",
                  i / signal.dimension()),
          "Make its audio or features again, or remove it.");
    }
  }

  /**
   * The recordings, in partitions of about equal length.
   *
   * @param partitions 0 to choose by the amount of speech
   */
  public Rows<Recording> rows(List<Checked> utterances, int partitions) {
    double seconds = utterances.stream().mapToDouble(Checked::seconds).sum();
    int count = partitions > 0 ? partitions : Partitions.countFor(seconds);
    Storage files = storage;
    return pass.rows(Partitions.split(utterances, Checked::seconds, count))
        .map(checked -> read(files, checked.entry()));
  }

  private static Recording read(Storage files, CorpusEntry entry) {
    if (entry.signal() instanceof AudioSignal audio) {
      Waveform wave = audio.read(files);
      Features samples = Features.of(1, wave.samples());
      return new Recording(entry.id(), entry.speaker(), entry.words(), wave.sampleRate(), samples);
    }
    Features features = ((FeatureSignal) entry.signal()).read(files);
    return new Recording(entry.id(), entry.speaker(), entry.words(), 0, features);
  }
}
