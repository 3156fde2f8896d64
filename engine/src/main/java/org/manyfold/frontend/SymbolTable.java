package org.manyfold.frontend;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Lexer;
import org.manyfold.input.Diagnostics;
import org.manyfold.input.InputException;
import org.manyfold.input.Limits;
import org.manyfold.input.SourceLocation;
import org.manyfold.input.Words;
import org.manyfold.input.YamlNode;

/** The names that a study defines. Each is resolved on first use, so their order is free. */
final class SymbolTable {
  private static final Set<String> RESERVED = Set.of("t", "pi", "π", "and", "or", "not");

  /** What a name stands for: an expression over the indices that its subscripts replace. */
  record Expansion(List<Expr> indices, Expr body) {
    static Expansion of(Expr body) {
      return new Expansion(List.of(), body);
    }
  }

  private record Definition(String kind, SourceLocation location, Supplier<Expansion> resolve) {}

  private final Map<String, Definition> definitions = new LinkedHashMap<>();
  private final Map<String, Optional<Expansion>> resolved = new HashMap<>();
  private final Set<String> used = new HashSet<>();
  private final List<String> inProgress = new ArrayList<>();
  private final Diagnostics diagnostics;

  SymbolTable(Diagnostics diagnostics) {
    this.diagnostics = diagnostics;
  }

  /** Reads a key that has to be a plain name. */
  static String plain(YamlNode key) {
    String name = key.text().strip();
    if (!Lexer.isName(name)) {
      throw key.error(
          Words.quote(name) + " is not a name. Use letters, digits and _, starting with a letter.");
    }
    return Lexer.canonicalName(name);
  }

  void define(String name, String kind, SourceLocation location, Supplier<Expansion> resolve) {
    if (RESERVED.contains(name)) {
      throw location.error(
          Words.quote(name)
              + " has a fixed meaning in expressions. Choose another name for this "
              + kind
              + ".");
    }
    Definition earlier = definitions.putIfAbsent(name, new Definition(kind, location, resolve));
    if (earlier != null) {
      throw location.error(
          Words.quote(name)
              + " is already the name of the "
              + earlier.kind()
              + " at "
              + earlier.location()
              + ". Rename one of the two.");
    }
  }

  boolean has(String name) {
    return definitions.containsKey(name);
  }

  boolean is(String name, String kind) {
    return has(name) && definition(name).kind().equals(kind);
  }

  Set<String> all() {
    return definitions.keySet();
  }

  List<String> all(String kind) {
    return all().stream().filter(name -> is(name, kind)).toList();
  }

  SourceLocation place(String name) {
    return definition(name).location();
  }

  boolean isUsed(String name) {
    return used.contains(name);
  }

  boolean isBeingResolved(String name) {
    return !inProgress.isEmpty() && inProgress.get(inProgress.size() - 1).equals(name);
  }

  Expansion use(String name) {
    used.add(name);
    return expand(name);
  }

  Expansion expand(String name) {
    if (!resolved.containsKey(name)) {
      if (inProgress.contains(name)) {
        List<String> circle = inProgress.subList(inProgress.indexOf(name), inProgress.size());
        throw place(name)
            .error(
                "circular definition: "
                    + String.join(" -> ", circle)
                    + " -> "
                    + name
                    + ". Define one of them without the others.");
      }
      if (inProgress.size() > Limits.EXPRESSION_DEPTH) {
        throw place(name)
            .error(
                "more than "
                    + Limits.EXPRESSION_DEPTH
                    + " definitions build on one another here. Use indices and sum.");
      }
      inProgress.add(name);
      Optional<Expansion> meaning = diagnostics.attempt(definition(name).resolve());
      inProgress.remove(inProgress.size() - 1);
      resolved.put(name, meaning);
    }
    return requireNonNull(resolved.get(name)).orElseThrow(InputException::consequence);
  }

  /** Reports the faults of definitions that nothing uses, too. */
  void resolveAll() {
    List.copyOf(all()).forEach(name -> diagnostics.check(() -> expand(name)));
  }

  private Definition definition(String name) {
    return requireNonNull(definitions.get(name));
  }
}
