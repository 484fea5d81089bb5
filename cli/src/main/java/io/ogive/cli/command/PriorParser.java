package io.ogive.cli.command;

import io.ogive.Prior;
import io.ogive.kernel.BadInputException;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Turns the values of {@code --prior}, in any order, into one prior. */
final class PriorParser {
    static final String FORMS = "weak, flat, 'NAME=normal(MEAN,SD)', 'NAME=half-cauchy(SCALE)' or 'lkj(SHAPE)'";

    /** A name may hold anything, so the family is what follows the last equals sign. */
    private static final Pattern STATEMENT =
            Pattern.compile("(?:(?<name>.+)=)?\\s*(?<family>[A-Za-z-]+)\\s*\\((?<numbers>[^()=]*)\\)", Pattern.DOTALL);

    private PriorParser() {}

    static Prior parse(List<String> values) {
        List<String> texts = values.stream().map(String::strip).toList();
        boolean flat = texts.stream().anyMatch("flat"::equalsIgnoreCase);
        if (flat && texts.stream().anyMatch("weak"::equalsIgnoreCase)) {
            throw new BadInputException("--prior cannot be both weak and flat");
        }
        Prior prior = flat ? Prior.flat() : Prior.weak();
        Set<String> stated = new HashSet<>();
        for (String text : texts) {
            if (!text.equalsIgnoreCase("flat") && !text.equalsIgnoreCase("weak")) {
                prior = add(prior, text, stated);
            }
        }
        return prior;
    }

    private static Prior add(Prior prior, String text, Set<String> stated) {
        Matcher statement = STATEMENT.matcher(text);
        if (!statement.matches()) {
            throw malformed(text);
        }
        String name =
                statement.group("name") == null ? "" : statement.group("name").strip();
        String family = statement.group("family").toLowerCase(Locale.ROOT);
        double[] numbers = numbers(statement.group("numbers"), text);
        if (!stated.add(family + " " + name)) {
            throw new BadInputException(
                    "--prior gives two " + family + " priors" + (name.isEmpty() ? "" : " for " + name));
        }
        if (family.equals("normal") && !name.isEmpty() && numbers.length == 2) {
            return prior.normal(name, numbers[0], numbers[1]);
        }
        if (family.equals("half-cauchy") && !name.isEmpty() && numbers.length == 1) {
            return prior.halfCauchy(name, numbers[0]);
        }
        if (family.equals("lkj") && name.isEmpty() && numbers.length == 1) {
            return prior.lkj(numbers[0]);
        }
        throw malformed(text);
    }

    private static double[] numbers(String list, String text) {
        String[] cells = list.split(",", -1);
        double[] numbers = new double[cells.length];
        for (int i = 0; i < cells.length; i++) {
            String cell = cells[i].strip();
            numbers[i] = Arguments.number(cell);
            if (Double.isNaN(numbers[i])) {
                throw new BadInputException("--prior '" + text + "' has '" + cell + "' where a number belongs");
            }
        }
        return numbers;
    }

    private static BadInputException malformed(String text) {
        return new BadInputException("--prior must be " + FORMS + ", but is '" + text + "'");
    }
}
