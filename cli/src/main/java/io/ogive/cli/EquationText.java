package io.ogive.cli;

import io.ogive.input.Blueprint;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.List;

/**
 * The three parts of an equation as a model file spells it.
 *
 * @param condition empty, or with its {@code if}
 */
record EquationText(String response, String terms, String condition) {
    static EquationText of(String text) {
        int tilde = unquoted(text, "~");
        int condition = unquoted(text, " if ");
        if (tilde < 0 || (condition >= 0 && condition < tilde)) {
            throw new BadInputException("the model file has '" + text + "', which is not an equation");
        }
        int end = condition < 0 ? text.length() : condition;
        return new EquationText(
                text.substring(0, tilde).strip(), text.substring(tilde + 1, end).strip(), text.substring(end));
    }

    /** A model's equations with more terms, each given as {@code [equation ~] terms}. */
    static List<String> widened(Blueprint model, List<String> additions) {
        List<String> names =
                model.equations().stream().map(Blueprint.Part::name).toList();
        List<String> texts = new ArrayList<>(model.texts());
        for (String addition : additions) {
            int tilde = unquoted(addition, "~");
            String terms = addition.substring(tilde + 1).strip();
            String name = tilde < 0 ? "" : addition.substring(0, tilde).strip().replace("`", "");
            int place = name.isEmpty() && names.size() == 1 ? 0 : names.indexOf(name);
            if (place < 0) {
                throw new BadInputException((name.isEmpty()
                                ? "in a system, --omitted must name its equation, as in '" + names.getFirst() + " ~ "
                                        + terms + "'"
                                : "there is no equation " + name)
                        + "; the fit has " + String.join(", ", names));
            }
            EquationText old = of(texts.get(place));
            texts.set(place, old.response + " ~ " + old.terms + " + (" + terms + ")" + old.condition);
        }
        return texts;
    }

    List<String> offsets() {
        List<String> offsets = new ArrayList<>();
        for (int start = terms.indexOf("offset("); start >= 0; start = terms.indexOf("offset(", start + 1)) {
            int end = terms.indexOf('(', start) + 1;
            for (int depth = 1; depth > 0 && end < terms.length(); end++) {
                depth += terms.charAt(end) == '(' ? 1 : terms.charAt(end) == ')' ? -1 : 0;
            }
            offsets.add(terms.substring(start, end));
        }
        return offsets;
    }

    /** Where some text first stands outside quotes and backticks, or -1. */
    private static int unquoted(String text, String wanted) {
        char quote = 0;
        for (int at = 0; at < text.length(); at++) {
            char c = text.charAt(at);
            if (quote != 0) {
                quote = c == quote ? 0 : quote;
            } else if (text.startsWith(wanted, at)) {
                return at;
            } else if (c == '`' || c == '"' || c == '\'') {
                quote = c;
            }
        }
        return -1;
    }
}
