/**
 * The Java API, and the only public package: {@link org.latticework.ml.SpeechRecogniser} for plain
 * Java, and {@link org.latticework.ml.SpeechEstimator} and {@link org.latticework.ml.SpeechModel}
 * for Spark ML. Later releases keep what is public here working.
 */
@NullMarked
package org.latticework.ml;

import org.jspecify.annotations.NullMarked;
