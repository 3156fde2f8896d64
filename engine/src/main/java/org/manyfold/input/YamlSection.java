package org.manyfold.input;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** A mapping with a fixed set of keys, which may be typed in any case. */
public final class YamlSection {
  private final YamlNode mapping;
  private final Map<String, YamlNode> entries = new HashMap<>();
  private final Set<String> misspelt = new HashSet<>();

  /** Reports the keys that are not known, and goes on without them. */
  public YamlSection(YamlNode mapping, Diagnostics diagnostics, String... known) {
    this.mapping = mapping;
    for (YamlNode entry : mapping.entries()) {
      String typed = entry.key().text();
      String key = Words.fold(typed);
      if (!List.of(known).contains(key)) {
        diagnostics.add(
            entry.key().location(),
            "unknown key " + Words.quote(typed) + ". " + Words.suggest(typed, List.of(known)));
        Words.nearest(typed, List.of(known)).ifPresent(misspelt::add);
      } else if (entries.put(key, entry) != null) {
        diagnostics.add(
            entry.key().location(),
            "duplicate key " + Words.quote(typed) + ". Keep one of the two.");
      }
    }
  }

  public Optional<YamlNode> get(String key) {
    return Optional.ofNullable(entries.get(key));
  }

  public boolean has(String key) {
    return entries.containsKey(key);
  }

  /** The entry of a key that must be there. */
  public YamlNode need(String key, String example) {
    YamlNode entry = entries.get(key);
    if (entry == null) {
      throw misspelt.contains(key)
          ? InputException.consequence()
          : error(Words.quote(key) + " is missing. Add it, as in " + key + ": " + example);
    }
    return entry;
  }

  /** The entries of a mapping that may be left out. */
  public List<YamlNode> entries(String key) {
    return get(key).map(YamlNode::entries).orElse(List.of());
  }

  public boolean isMisspelt(String key) {
    return misspelt.contains(key);
  }

  public InputException error(String message) {
    return mapping.key().error(message);
  }
}
