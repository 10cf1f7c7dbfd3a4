package org.latticework.formats.corpus;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.latticework.diagnostic.InputException;
import org.latticework.formats.FileSource;
import org.latticework.formats.TextLine;
import org.latticework.formats.audio.AudioFile;
import org.latticework.formats.audio.Channel;

/** Turns the paths and commands that a corpus lists into signals, or throws at the given place. */
public final class SignalFinder {
  private static final Pattern OFFSET = Pattern.compile("(.+):(\\d{1,18})");

  /** Where Common Voice and others keep the files that their manifests name without a folder. */
  private static final List<String> AUDIO_FOLDERS =
      List.of("", "clips/", "wavs/", "wav/", "audio/");

  private final FileSource files;
  private final String folder;
  private final PathResolver paths;
  private final CorpusOptions options;

  /** For a corpus whose listing lies in the folder. */
  public SignalFinder(FileSource files, String folder, CorpusOptions options) {
    this.files = files;
    this.folder = folder;
    this.options = options;
    paths = new PathResolver(files, folder);
  }

  /** A path in a script file, which may be that of an archive with an offset. */
  public Signal inScript(String place, String path) {
    Matcher archive = OFFSET.matcher(path);
    if (!archive.matches() || paths.find(path).isPresent()) {
      return FileNames.signal(files, file(place, "audio file", path), options.channel());
    }
    String file = file(place, "archive", archive.group(1));
    return new AudioSignal(
        new Source.InFile(file, Long.parseLong(archive.group(2))), options.channel());
  }

  /** The location of a file that a script file names. */
  public String file(String place, String what, String path) {
    return paths.find(path).orElseThrow(() -> missing(place, what, path));
  }

  /**
   * A path in a manifest, which is sought beside the manifest first. A WAV or FLAC file of the same
   * name stands in for one that has no ending or cannot be decoded.
   */
  Signal inManifest(String place, String path, Channel channel) {
    if (path.matches("(?is)https?://.*")) {
      throw new InputException(
          place,
          TextLine.quote(path) + " is a web address",
          "Download the audio, and list its path.");
    }
    List<String> names = FileNames.withStandIns(path.replace('\\', '/'));
    Stream<Supplier<Optional<String>>> searches =
        Stream.of(
                AUDIO_FOLDERS.stream()
                    .flatMap(inner -> searches(names, name -> paths.findInside(inner, name))),
                searches(names, paths::find),
                searches(names, this::findMoved))
            .flatMap(Function.identity());
    String file =
        searches
            .map(Supplier::get)
            .flatMap(Optional::stream)
            .findFirst()
            .orElseThrow(() -> missing(place, "audio file", path));
    return FileNames.signal(files, file, channel);
  }

  private static Stream<Supplier<Optional<String>>> searches(
      List<String> names, Function<String, Optional<String>> search) {
    return names.stream().map(name -> () -> search.apply(name));
  }

  /**
   * If the path leads through a folder that is named as the corpus's is, the rest of it is tried.
   */
  private Optional<String> findMoved(String path) {
    String own = "/" + FileNames.name(files.absolute(folder)) + "/";
    int at = ("/" + path).lastIndexOf(own);
    return at < 0 ? Optional.empty() : paths.findInside("", path.substring(at + own.length() - 1));
  }

  /** A command that prints audio, without its final "|". */
  public AudioSignal command(String place, String command, Channel channel) {
    DecodingCommand decoding = DecodingCommand.parse(command).orElse(null);
    if (decoding != null
        && (!options.allowCommands()
            || paths.find(decoding.file()).filter(this::isDecodable).isPresent())) {
      return decoding.signal(file(place, "audio file", decoding.file()), channel);
    }
    return new AudioSignal(printed(place, command), channel);
  }

  /** What a command prints, if commands are allowed. */
  public Source printed(String place, String command) {
    if (options.allowCommands()) return new Source.Printed(command.strip());
    throw new InputException(
        place,
        "the command " + TextLine.quote(command.strip()) + " is not run without --allow-commands",
        "Give that flag if you trust this corpus, or run the command yourself and list its output.");
  }

  private boolean isDecodable(String location) {
    try {
      return AudioFile.header(files, location).channels() > 0;
    } catch (InputException e) {
      return false;
    }
  }

  private static InputException missing(String place, String what, String path) {
    return new InputException(
        place,
        "the " + what + " " + TextLine.quote(path) + " does not exist",
        "Correct the path. A relative one is tried against the working directory, the corpus's"
            + " folder and its parents.");
  }
}
