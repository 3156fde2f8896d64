package org.manyfold.read;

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
import org.manyfold.input.Entry;
import org.manyfold.input.InputException;
import org.manyfold.input.Limits;
import org.manyfold.input.Place;
import org.manyfold.input.Problems;
import org.manyfold.input.Words;

/** The names that a study defines. Each is resolved on first use, so their order is free. */
final class Names {
  private static final Set<String> RESERVED = Set.of("t", "pi", "π", "and", "or", "not");

  /** What a name stands for: an expression over the indices that its subscripts replace. */
  record Meaning(List<Expr> indices, Expr body) {
    static Meaning of(Expr body) {
      return new Meaning(List.of(), body);
    }
  }

  private record Definition(String kind, Place place, Supplier<Meaning> resolve) {}

  private final Map<String, Definition> definitions = new LinkedHashMap<>();
  private final Map<String, Optional<Meaning>> resolved = new HashMap<>();
  private final Set<String> used = new HashSet<>();
  private final List<String> inProgress = new ArrayList<>();
  private final Problems problems;

  Names(Problems problems) {
    this.problems = problems;
  }

  /** Reads a key that has to be a plain name. */
  static String plain(Entry key) {
    String name = key.text().strip();
    if (!Lexer.isName(name)) {
      throw key.error(
          Words.quote(name) + " is not a name. Use letters, digits and _, starting with a letter.");
    }
    return Lexer.canonicalName(name);
  }

  void define(String name, String kind, Place place, Supplier<Meaning> resolve) {
    if (RESERVED.contains(name)) {
      throw place.error(
          Words.quote(name)
              + " has a fixed meaning in expressions. Choose another name for this "
              + kind
              + ".");
    }
    Definition earlier = definitions.putIfAbsent(name, new Definition(kind, place, resolve));
    if (earlier != null) {
      throw place.error(
          Words.quote(name)
              + " is already the name of the "
              + earlier.kind()
              + " at "
              + earlier.place()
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

  Place place(String name) {
    return definition(name).place();
  }

  boolean isUsed(String name) {
    return used.contains(name);
  }

  boolean isBeingResolved(String name) {
    return !inProgress.isEmpty() && inProgress.get(inProgress.size() - 1).equals(name);
  }

  Meaning use(String name) {
    used.add(name);
    return meaning(name);
  }

  Meaning meaning(String name) {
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
      Optional<Meaning> meaning = problems.attempt(definition(name).resolve());
      inProgress.remove(inProgress.size() - 1);
      resolved.put(name, meaning);
    }
    return requireNonNull(resolved.get(name)).orElseThrow(InputException::consequence);
  }

  /** Reports the faults of definitions that nothing uses, too. */
  void resolveAll() {
    List.copyOf(all()).forEach(name -> problems.check(() -> meaning(name)));
  }

  private Definition definition(String name) {
    return requireNonNull(definitions.get(name));
  }
}
