package org.latticework.examples;

import java.io.IOException;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.latticework.ml.SpeechEstimator;

/** Trains in a Spark ML pipeline, saves and loads it, and decodes new audio. */
public final class PipelineExample {
  private PipelineExample() {}

  /** The data has the columns audio, text and speaker; the new data needs only the first. */
  public static Dataset<Row> run(
      Dataset<Row> data, Dataset<Row> newData, String lexicon, String folder) throws IOException {
    SpeechEstimator speech =
        new SpeechEstimator()
            .setSpeakerCol("speaker")
            .setLexicon(lexicon)
            .setWorkFolder(folder + "/work")
            .setSettings("ml.gaussians=300", "ml.iterations=10");
    PipelineModel fitted = new Pipeline().setStages(new PipelineStage[] {speech}).fit(data);
    fitted.write().overwrite().save(folder + "/pipeline");
    return PipelineModel.load(folder + "/pipeline").transform(newData);
  }
}
