package org.latticework.scorespace.synthesis;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.latticework.language.Lexicon;
import org.latticework.scorespace.features.Audition;
import org.latticework.scorespace.features.Confusion;
import org.latticework.scorespace.features.Hearing;
import org.latticework.scorespace.features.Sentence;
import org.latticework.scorespace.features.WordSpan;
import org.latticework.scorespace.margin.Ballot;
import org.latticework.scorespace.margin.Voting;
import org.latticework.scorespace.margin.WordPair;

/**
 * Decides each slot of a confusion network between its two words (Ragni 2013, section 8.2.2). A
 * pair's SVM is trained on generated examples when the pair first comes up, so it serves words of
 * which there is no recording.
 *
 * @param c that of each SVM
 * @param trained the SVMs that this copy has needed so far
 */
public record ConfusionSvms(
    Synthesiser synthesiser, double c, double trust, ConcurrentHashMap<WordPair, double[]> trained)
    implements Voting {
  /** A rival with a smaller share of the two posteriors is not worth an SVM. */
  private static final double LEAST_SHARE = 0.05;

  public ConfusionSvms(Synthesiser synthesiser, double c, double trust) {
    this(synthesiser, c, trust, new ConcurrentHashMap<>());
  }

  @Override
  public Voting trusting(double other) {
    return new ConfusionSvms(synthesiser, c, other, trained);
  }

  @Override
  public List<Ballot> evidence(Audition audition, Sentence sentence, Context context) {
    List<WordSpan> spans = sentence.spans();
    List<Optional<Confusion>> slots =
        Confusion.of(
            audition.lattice(),
            audition.logLikelihoods(),
            audition.hearing().hmms(),
            context.weights(),
            spans);
    return IntStream.range(0, spans.size())
        .mapToObj(
            i ->
                slots
                    .get(i)
                    .filter(slot -> slot.other() > LEAST_SHARE * (slot.own() + slot.other()))
                    .map(slot -> ballot(slot, audition.hearing(), context.lexicon()))
                    .orElseGet(() -> Ballot.unopposed(spans.get(i).word())))
        .toList();
  }

  private Ballot ballot(Confusion slot, Hearing hearing, Lexicon lexicon) {
    int word = slot.span().word();
    WordPair pair = WordPair.of(word, slot.rival());
    double[] svm =
        trained.computeIfAbsent(
            pair,
            absent ->
                pair.train(synthesiser.samples(pair, lexicon), synthesiser.model(), lexicon, c));
    double preference = pair.preference(word, svm, hearing, slot.span(), lexicon);
    return new Ballot(
        new int[] {word, slot.rival()},
        new double[] {Math.log(slot.own()), Math.log(slot.other())},
        new double[][] {{0, preference}, {-preference, 0}});
  }
}
