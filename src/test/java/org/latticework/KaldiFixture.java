package org.latticework;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.latticework.acoustic.Gaussian;
import org.latticework.acoustic.Mixture;
import org.latticework.acoustic.Mixtures;
import org.latticework.formats.LocalFiles;
import org.latticework.formats.kaldi.Archive;
import org.latticework.frontend.Features;

/** The Gaussians and archives in Kaldi's text files of the reference data. */
public final class KaldiFixture {
  public static final int DIMENSION = 39;

  private KaldiFixture() {}

  public static Mixtures mixtures(String name) throws IOException {
    String text = read(name);
    List<double[]> weights = arrays(text, "WEIGHTS");
    List<double[]> scaledMeans = arrays(text, "MEANS_INVVARS");
    List<double[]> precisions = arrays(text, "INV_VARS");
    List<Mixture> pdfs = new ArrayList<>();
    for (int pdf = 0; pdf < weights.size(); pdf++) {
      List<Gaussian> gaussians = new ArrayList<>();
      for (int g = 0; g < weights.get(pdf).length; g++) {
        double[] variance = Arrays.stream(row(precisions.get(pdf), g)).map(p -> 1 / p).toArray();
        double[] mean = row(scaledMeans.get(pdf), g);
        Arrays.setAll(mean, d -> mean[d] * variance[d]);
        gaussians.add(new Gaussian(mean, variance));
      }
      pdfs.add(new Mixture(weights.get(pdf), gaussians));
    }
    return new Mixtures(pdfs, new double[DIMENSION]);
  }

  public static Map<String, Features> archive(String name) {
    return Archive.matrices(new LocalFiles(), SharedData.path("kaldi-an4/" + name).toString())
        .readAll();
  }

  /** A text archive of integer vectors. */
  public static Map<String, int[]> integers(String name) throws IOException {
    return read(name)
        .lines()
        .map(line -> line.strip().split(" "))
        .collect(
            Collectors.toMap(
                f -> f[0], f -> Arrays.stream(f).skip(1).mapToInt(Integer::parseInt).toArray()));
  }

  public static String read(String name) throws IOException {
    return Files.readString(SharedData.path("kaldi-an4/" + name));
  }

  private static List<double[]> arrays(String text, String tag) {
    return Pattern.compile("<" + tag + ">\\s*\\[([^\\]]*)\\]")
        .matcher(text)
        .results()
        .map(KaldiFixture::numbers)
        .toList();
  }

  private static double[] numbers(MatchResult match) {
    return Pattern.compile("\\s+")
        .splitAsStream(match.group(1).strip())
        .mapToDouble(Double::parseDouble)
        .toArray();
  }

  private static double[] row(double[] matrix, int row) {
    return Arrays.copyOfRange(matrix, row * DIMENSION, (row + 1) * DIMENSION);
  }
}
