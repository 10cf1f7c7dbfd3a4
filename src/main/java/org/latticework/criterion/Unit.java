package org.latticework.criterion;

/** What an error rate counts. */
public enum Unit {
  /** Phones, whatever their neighbours and their place in a word. */
  PHONE,
  /** Phones, which are the same only if their context gives them the same pdfs. */
  PHONE_IN_CONTEXT,
  WORD
}
