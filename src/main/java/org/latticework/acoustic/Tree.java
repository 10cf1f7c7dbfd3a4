package org.latticework.acoustic;

import java.io.Serializable;
import java.util.BitSet;
import java.util.stream.IntStream;

/** A decision tree that gives one position of one phone its pdf, by the phone's context. */
public sealed interface Tree extends Serializable {

  int pdf(PhoneContext context);

  /** Every pdf that the tree can give. */
  IntStream pdfs();

  /** Gives the same pdf to all contexts. */
  record Leaf(int pdf) implements Tree {
    @Override
    public int pdf(PhoneContext context) {
      return pdf;
    }

    @Override
    public IntStream pdfs() {
      return IntStream.of(pdf);
    }
  }

  /** Sends a context one way or the other. */
  record Split(Question question, Tree yes, Tree no) implements Tree {
    @Override
    public int pdf(PhoneContext context) {
      return (question.holds(context) ? yes : no).pdf(context);
    }

    @Override
    public IntStream pdfs() {
      return IntStream.concat(yes.pdfs(), no.pdfs());
    }
  }

  /** Asks whether one aspect of a context is among some values. */
  record Question(PhoneContext.Aspect aspect, BitSet values) implements Serializable {
    public boolean holds(PhoneContext context) {
      return values.get(context.get(aspect));
    }
  }
}
