package org.latticework.report;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Markup that is safe to place in a page. Text gets into it only by being escaped. */
final class Html {
  private final String markup;

  private Html(String markup) {
    this.markup = markup;
  }

  /**
   * Fills each {@code %s} of a template. Anything but markup is escaped, and a stream or list of
   * markup is joined.
   *
   * @param template a constant, never a user's text
   */
  @SuppressWarnings("AnnotateFormatMethod")
  static Html of(String template, Object... values) {
    return new Html(String.format(template, Arrays.stream(values).map(Html::markupOf).toArray()));
  }

  /** A table whose first row is its header. */
  static Html table(String style, List<? extends List<?>> rows) {
    return of(
        "<div class=\"scroll\"><table class=\"%s\"><tr>%s</tr>\n%s</table></div>\n",
        style,
        rows.get(0).stream().map(cell -> of("<th>%s</th>", cell)),
        rows.stream()
            .skip(1)
            .map(row -> of("<tr>%s</tr>\n", row.stream().map(c -> of("<td>%s</td>", c)))));
  }

  private static String markupOf(Object value) {
    if (value instanceof Html html) return html.markup;
    if (value instanceof List<?> list) return markupOf(list.stream());
    if (value instanceof Stream<?> parts) {
      return parts.map(Html::markupOf).collect(Collectors.joining());
    }
    return value
        .toString()
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replace("'", "&#39;");
  }

  @Override
  public String toString() {
    return markup;
  }
}
