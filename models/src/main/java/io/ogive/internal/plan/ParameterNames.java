package io.ogive.internal.plan;

import io.ogive.EquationSummary;
import io.ogive.Result;
import io.ogive.internal.plan.ParameterId.Range;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The one reader of parameters' names, for those that come from a user, a result or a file. Labels and terms may hold any
 * character, so it splits a name where one of the model's equations fits.
 */
public final class ParameterNames {
    private static final Pattern CLASS = Pattern.compile("(.*)\\[([1-9]\\d{0,3})]", Pattern.DOTALL);
    private static final Pattern NUMBERED = Pattern.compile("(cut|loading)\\((.*),([1-9]\\d{0,3})\\)", Pattern.DOTALL);
    private static final Pattern CALL = Pattern.compile("(sigma|rho|lambda)\\((.*)\\)", Pattern.DOTALL);

    private static final Pattern GROUPED = Pattern.compile("(sd|cor|icc)\\((.*)\\|([^|]*)\\)", Pattern.DOTALL);

    /** The longest first, so that a label which starts with another wins. */
    private final List<String> equations;

    private ParameterNames(List<String> equations) {
        this.equations = equations.stream()
                .sorted(Comparator.comparingInt(String::length).reversed())
                .toList();
    }

    public static List<ParameterId> read(Result result) {
        return read(
                result.names(),
                result.equations().stream().map(EquationSummary::name).toList());
    }

    /** The number of common factors in a result's covariance, or 0. */
    public static int factors(Result result) {
        return read(result).stream()
                .mapToInt(id -> id instanceof ParameterId.Loading loading ? loading.factor() : 0)
                .max()
                .orElse(0);
    }

    /** The id of each name, given the equations' names. Each id spells its name again. */
    public static List<ParameterId> read(List<String> names, List<String> equations) {
        ParameterNames reader = new ParameterNames(equations);
        boolean classes = names.contains(new ParameterId.Share(1).name());
        return names.stream()
                .map(name -> classes ? reader.ofMixture(name) : reader.of(name))
                .toList();
    }

    private ParameterId ofMixture(String name) {
        Matcher parts = CLASS.matcher(name);
        if (!parts.matches()) {
            return of(name);
        }
        int rank = Integer.parseInt(parts.group(2));
        return parts.group(1).equals("share")
                ? new ParameterId.Share(rank)
                : of(parts.group(1)).inClass(rank);
    }

    private ParameterId of(String name) {
        for (String equation : equations) {
            String ofMean = new ParameterId.Coefficient(equation, "").name();
            String ofScale = new ParameterId.ScaleCoefficient(equation, "").name();
            if (name.startsWith(ofMean)) {
                return new ParameterId.Coefficient(equation, name.substring(ofMean.length()));
            }
            if (name.startsWith(ofScale)) {
                return new ParameterId.ScaleCoefficient(equation, name.substring(ofScale.length()));
            }
        }
        Matcher grouped = GROUPED.matcher(name);
        if (grouped.matches()) {
            return ofFactor(grouped.group(1), grouped.group(2), grouped.group(3))
                    .orElse(new ParameterId.Named(name, Range.REAL));
        }
        Matcher numbered = NUMBERED.matcher(name);
        if (numbered.matches()) {
            int number = Integer.parseInt(numbered.group(3));
            return numbered.group(1).equals("cut")
                    ? new ParameterId.CutPoint(numbered.group(2), number)
                    : new ParameterId.Loading(numbered.group(2), number);
        }
        Matcher call = CALL.matcher(name);
        return switch (call.matches() ? call.group(1) : "") {
            case "sigma" -> new ParameterId.Sigma(call.group(2));
            case "lambda" -> new ParameterId.Lambda(call.group(2));
            case "rho" -> pair(call.group(2)).orElse(new ParameterId.Named(name, Range.REAL));
            default -> new ParameterId.Named(name, Range.REAL);
        };
    }

    private Optional<ParameterId> ofFactor(String function, String inner, String factor) {
        if (function.equals("icc")) {
            return Optional.of(new ParameterId.Intraclass(inner, factor));
        }
        if (function.equals("sd")) {
            return of(inner) instanceof ParameterId.Coefficient effect
                    ? Optional.of(new ParameterId.GroupSd(effect, factor))
                    : Optional.empty();
        }
        for (int comma = inner.indexOf(','); comma >= 0; comma = inner.indexOf(',', comma + 1)) {
            if (of(inner.substring(0, comma)) instanceof ParameterId.Coefficient first
                    && of(inner.substring(comma + 1)) instanceof ParameterId.Coefficient second) {
                return Optional.of(new ParameterId.GroupCorrelation(first, second, factor));
            }
        }
        return Optional.empty();
    }

    /** Splits at a comma that is followed by an equation's name; in a choice, by that and an alternative. */
    private Optional<ParameterId> pair(String both) {
        int comma = equations.stream()
                .mapToInt(second -> both.endsWith("," + second)
                        ? both.length() - second.length() - 1
                        : both.indexOf("," + second + "["))
                .filter(index -> index >= 0)
                .findFirst()
                .orElse(both.indexOf(','));
        return comma < 0
                ? Optional.empty()
                : Optional.of(new ParameterId.Rho(both.substring(0, comma), both.substring(comma + 1)));
    }
}
