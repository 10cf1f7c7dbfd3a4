package org.latticework.formats.corpus;

import java.io.Serializable;

/** Where an utterance's sound is stored: as audio, or as features made from it. */
public sealed interface Signal extends Serializable permits AudioSignal, FeatureSignal {}
