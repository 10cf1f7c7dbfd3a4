package org.latticework.formats.kaldi;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import org.latticework.acoustic.HmmSet;
import org.latticework.acoustic.Mixtures;
import org.latticework.formats.ByteInput;
import org.latticework.formats.FileSource;
import org.latticework.formats.HeldFile;
import org.latticework.formats.TextLines;
import org.latticework.language.Lexicon;

/** One of our models in Kaldi's terms. One that came from Kaldi keeps all its numbers. */
public final class ModelExport {
  private final HmmSet hmms;
  private final TransitionModel transitions;
  private final PathExport paths;
  private final SortedMap<String, byte[]> files = new TreeMap<>();

  /** The origin is what {@link ModelImport#origin} gave; empty for a model from elsewhere. */
  public ModelExport(HmmSet hmms, Lexicon lexicon, Map<String, byte[]> origin) {
    this.hmms = hmms;
    List<String> names = lexicon.phones();
    if (origin.containsKey(ModelImport.TRANSITIONS)) {
      Function<String, FileSource> stored =
          name -> new HeldFile(name, requireNonNull(origin.get(name)));
      SymbolTable phones = SymbolTable.read(stored.apply(Lang.PHONES), Lang.PHONES);
      String oov = TextLines.readAll(stored.apply(Lang.OOV), Lang.OOV).get(0).key();
      transitions =
          withProbabilities(
              readTransitions(stored.apply(ModelImport.TRANSITIONS)),
              id -> names.indexOf(phones.name(id)));
      paths =
          new PathExport(
              transitions,
              hmms,
              (phone, place) -> phones.id(names.get(phone)),
              new KaldiWords(SymbolTable.read(stored.apply(Lang.WORDS), Lang.WORDS), oov, lexicon));
      files.putAll(origin);
      files.keySet().removeAll(Set.of(ModelImport.TRANSITIONS, Lang.WORDS, Lang.OOV));
    } else {
      PhoneTables tables = new PhoneTables(hmms, lexicon);
      SymbolTable phones = tables.phoneTable();
      SymbolTable words = tables.wordTable();
      transitions = withProbabilities(tables.transitions(), tables::ourPhone);
      paths =
          new PathExport(
              transitions,
              hmms,
              (phone, place) ->
                  phones.id(names.get(phone) + (place == null ? "" : PhoneTables.suffix(place))),
              new KaldiWords(words, lexicon.word(lexicon.unknown()), lexicon));
      files.put(ModelImport.TREE, tables.tree().bytes());
      files.put(Lang.PHONES, phones.bytes());
      files.put(Lang.WORDS, words.bytes());
      tables.dictionary().forEach((name, text) -> files.put("dict/" + name, text.getBytes(UTF_8)));
    }
  }

  private static TransitionModel readTransitions(FileSource stored) {
    try (ByteInput bytes = ByteInput.open(stored, ModelImport.TRANSITIONS, 0)) {
      KaldiInput input = new KaldiInput(bytes);
      input.beginObject();
      return TransitionModel.read(input);
    }
  }

  /** Takes over our probabilities, except in an HMM with silent states, which ours only sum up. */
  private TransitionModel withProbabilities(TransitionModel shape, IntUnaryOperator ourPhone) {
    float[] logProbabilities = new float[shape.lastId() + 1];
    Map<Integer, HmmLayout> layouts = new HashMap<>();
    for (int id = 1; id <= shape.lastId(); id++) {
      TransitionModel.Tuple tuple = shape.tuple(id);
      HmmLayout layout =
          layouts.computeIfAbsent(
              tuple.phone(), phone -> new HmmLayout(shape.topology().of(phone)));
      logProbabilities[id] = shape.logProbability(id);
      if (!layout.allEmit()) continue;
      int phone = ourPhone.applyAsInt(tuple.phone());
      int from = layout.position(tuple.state(), false);
      int next =
          hmms.topology(phone)
              .transition(from, layout.position(shape.target(id), shape.isSelfLoop(id)));
      logProbabilities[id] =
          (float)
              Math.log(
                  hmms.transitions(hmms.find(new HmmSet.State(phone, from, tuple.forwardPdf())))[
                      next]);
    }
    return new TransitionModel(shape.topology(), shape.tuples(), logProbabilities);
  }

  /** The content of a {@code final.mdl}. */
  public byte[] model(Mixtures mixtures) {
    return new KaldiModel(transitions, mixtures).bytes();
  }

  /** The files that belong beside the model, by name. */
  public SortedMap<String, byte[]> files() {
    return files;
  }

  public PathExport paths() {
    return paths;
  }
}
