package org.latticework.recipe;

import java.util.Locale;

/** The three parts of a corpus. */
enum DataSet {
  TRAIN,
  DEV,
  TEST;

  /** Its name in folders and messages. */
  String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
