package org.latticework.recipe;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.latticework.diagnostic.InputException;
import org.latticework.formats.TextLines;
import org.latticework.formats.corpus.AudioSignal;
import org.latticework.formats.corpus.Corpus;
import org.latticework.formats.corpus.CorpusEntry;
import org.latticework.formats.corpus.Rejection;
import org.latticework.formats.kaldi.DataDirectory;
import org.latticework.store.Storage;

/**
 * What {@code decode} and {@code align} were given: data directories, audio files, or both.
 *
 * @param speaker if not null, all the loose audio files are of this one speaker
 * @param transcript if not null, the words of each loose audio file
 */
public record NewAudio(
    List<String> locations, @Nullable String speaker, @Nullable String transcript) {
  private static final List<String> TRANSCRIPT_ENDINGS = List.of(".txt", ".lab");

  /** A loose file's id is its name, less the ending. Its transcript may lie beside it. */
  Corpus read(Storage storage, boolean needTranscripts) {
    List<CorpusEntry> entries = new ArrayList<>();
    List<Rejection> rejections = new ArrayList<>();
    for (String location : locations) {
      if (storage.isFolder(location)) {
        Corpus corpus = DataDirectory.read(storage, location, needTranscripts);
        entries.addAll(corpus.entries());
        rejections.addAll(corpus.rejections());
      } else {
        entries.add(loose(storage, location, needTranscripts));
      }
    }
    Map<String, CorpusEntry> byId = new HashMap<>();
    for (CorpusEntry entry : entries) {
      CorpusEntry other = byId.put(entry.id(), entry);
      if (other == null) continue;
      throw new InputException(
          entry.signalPlace(),
          "its id '" + entry.id() + "' is also that of " + other.signalPlace(),
          "Rename one of them, or give them in separate commands.");
    }
    return new Corpus(entries, rejections);
  }

  private CorpusEntry loose(Storage storage, String location, boolean needTranscript) {
    if (!storage.isFile(location)) {
      throw new InputException(location, "there is no such file or folder", "Check the path.");
    }
    String stem = location.replaceFirst("(?<=[^/])\\.[^./]*$", "");
    String id = stem.substring(stem.lastIndexOf('/') + 1).replaceAll("\\s", "_");
    return new CorpusEntry(
        id,
        speaker == null ? id : speaker,
        needTranscript ? words(storage, location, stem) : List.of(),
        location,
        location,
        new AudioSignal(storage.absolute(location), 0, -1));
  }

  private List<String> words(Storage storage, String location, String stem) {
    List<String> words =
        transcript != null
            ? Pattern.compile("\\s+").splitAsStream(transcript).filter(w -> !w.isEmpty()).toList()
            : TRANSCRIPT_ENDINGS.stream()
                .map(ending -> stem + ending)
                .filter(storage::isFile)
                .limit(1)
                .flatMap(file -> TextLines.readAll(storage, file).stream())
                .flatMap(line -> line.fields().stream())
                .toList();
    if (!words.isEmpty()) return words;
    throw new InputException(
        location,
        "this audio has no transcript",
        "Put its words in " + stem + ".txt, or give --text.");
  }
}
