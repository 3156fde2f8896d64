package org.manyfold.frontend;

import java.util.Collection;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.manyfold.expr.SyntaxTree;
import org.manyfold.input.Words;

/** Answers a call that the language does not have, with the same model or with none. */
final class UnknownCallAdvice {
  private static final Map<String, String> SPELLINGS = new HashMap<>();

  static {
    add("percentile", "Write quantile(m, 0.95) for the 95th percentile.");
    add("rexp expon", "Write exponential(mean); the mean is 1/rate.");
    add("rbinom binom", "Write binomial(n, p).");
    add("rpois", "Write poisson(mean).");
    add("rand random", "Write uniform(0, 1).");
    add("randn gauss gaussian", "Write normal(mean, sd).");
    add("arcsin", "Write asin(x).");
    add("arccos", "Write acos(x).");
    add("arctan", "Write atan(x).");
    add("arctan2", "Write atan2(y, x).");
    add("asinh arcsinh", "Write sign(x)*log(abs(x) + hypot(x, 1)).");
    add("acosh arccosh", "Write log(x + sqrt(x^2 - 1)).");
    add("atanh arctanh", "Write (log1p(x) - log1p(-x))/2.");
    add("sech", "Write 1/cosh(x).");
    add("tgamma", "Write exp(lgamma(x)) where x > 0.");
    add("sind cosd tand asind acosd atand", "Angles are in radians; a degree is pi/180.");
    add("ceiling", "Write ceil(x).");
    add("gammaln loggamma lngamma", "Write lgamma(x).");
    add("factorial", "Write round(exp(lgamma(n + 1))).");
    add("pnorm normcdf", "Write erfc(-x/sqrt(2))/2 for the standard normal distribution.");
    add("sgn", "Write sign(x).");
    add("pow", "Write a^b.");
    add("heav step", "Write heaviside(x), which is 1 from x = 0 on, or (x > 0).");
    add("delay lag", "Write x(t - lag) for the value of x a lag ago.");
  }

  private UnknownCallAdvice() {}

  private static void add(String names, String spelling) {
    Stream.of(names.split(" ", -1)).forEach(name -> SPELLINGS.put(name, spelling));
  }

  static Set<String> names() {
    return SPELLINGS.keySet();
  }

  static String ofCall(FunctionCall call, Collection<String> functions) {
    String name = call.name();
    SymbolTable names = call.context.names;
    if (!names.has(name) && !name.equals("t") && !name.equals("pi")) {
      return "unknown function "
          + Words.quote(name)
          + ". "
          + SPELLINGS.getOrDefault(name.toLowerCase(Locale.ROOT), Words.suggest(name, functions));
    }
    boolean changes =
        Stream.of(EquationReader.KIND, NoiseReader.KIND, "let")
            .anyMatch(kind -> names.is(name, kind));
    String start = Words.quote(name) + " is not a function. ";
    if (functions.contains(name)) {
      return Words.quote(name)
          + " is defined at "
          + names.place(name)
          + ", which hides the function of that name. Rename it to call the function, or write "
          + name
          + "*(...) for a product.";
    }
    if (call.written().stream().anyMatch(SyntaxTree::mentionsTime)) {
      return start
          + (!changes
              ? "A formula of time goes under let, and is then used by its name alone; one with"
                  + " arguments goes under functions."
              : names.is(name, NoiseReader.KIND)
                  ? "Write "
                      + name
                      + " alone for its present value. Its past is not kept; a state that it drives"
                      + " has one."
                  : "Write "
                      + name
                      + " alone for its present value, or "
                      + name
                      + "(t - lag) for an earlier one.");
    }
    if (changes
        && call.written().size() == 1
        && call.written().get(0).kind() == SyntaxTree.Kind.NUMBER) {
      return start
          + "For its value at a time, use at("
          + name
          + ", time) in a measure; its start goes under model.initial.";
    }
    return start
        + "If you mean a product, write "
        + name
        + "*(...). A formula with arguments goes under functions.";
  }

  static String ofSurplusArgument(String function) {
    return switch (function) {
      case "atan" -> "For the angle of a point, write atan2(y, x).";
      case "log" -> "For another base b, write log(x)/log(b). Decimals take a point.";
      case "round" -> "For two decimals, write round(100*x)/100.";
      default -> "Decimals take a point, as in 0.5.";
    };
  }

  static String earlier(String name) {
    return "For an earlier value, write " + name + "(t - lag) with round brackets.";
  }
}
