package org.manyfold.text;

/** The user's text as one word of another language. */
public final class Quoting {
  private Quoting() {}

  public static String shell(String word) {
    return word.matches("[\\w./:=,+@-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }

  public static String sqlName(String name) {
    return name.matches(
            "(?!(?i)(all|distinct|null|true|false|user|current_\\w+|session_user)$)[a-zA-Z_]\\w*")
        ? name
        : "`" + name.replace("`", "``") + "`";
  }

  public static String sqlText(String text) {
    return "'" + text.replace("\\", "\\\\").replace("'", "\\'") + "'";
  }

  public static String html(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replace("'", "&#39;");
  }
}
