package org.latticework.formats.corpus;

import java.io.Serializable;
import org.latticework.diagnostic.Fault;

/** A reason to leave an utterance out. */
public record Rejection(String id, Fault fault) implements Serializable {}
