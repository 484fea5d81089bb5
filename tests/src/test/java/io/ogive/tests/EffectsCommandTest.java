package io.ogive.tests;

import static io.ogive.tests.Run.ogive;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ogive.kernel.Normal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The command's effects against what predict gives on files that were changed by hand, and against closed forms. */
class EffectsCommandTest {
    private static final double STEP = 1e-4;

    @TempDir
    Path folder;

    private Path model() {
        return folder.resolve("model.json");
    }

    private Run fit(Path data, Object... rest) {
        List<Object> arguments = new ArrayList<>(List.of("fit", data, "--json", "--save", model()));
        arguments.addAll(List.of(rest));
        return ogive(arguments.toArray()).succeeds();
    }

    private Run effects(Path data) {
        return ogive("effects", model(), data, "--json").succeeds();
    }

    private static JsonNode effect(Run run, String kind, String outcome, String variable) {
        for (JsonNode effect : run.json().required("effects")) {
            if (List.of(kind, outcome, variable)
                    .equals(List.of(
                            effect.required("kind").asText(),
                            effect.required("outcome").asText(),
                            effect.required("variable").asText()))) {
                return effect;
            }
        }
        throw new AssertionError("no " + kind + " effect of " + variable + " on " + outcome + " in " + run.out());
    }

    private static void assertEffect(double expected, Run run, String kind, String outcome, String variable) {
        assertEquals(
                expected,
                effect(run, kind, outcome, variable).required("estimate").doubleValue(),
                1e-6 * Math.abs(expected));
    }

    private static List<String[]> rows(Path file) throws IOException {
        return Files.readAllLines(file).stream()
                .skip(1)
                .map(line -> line.split(",", -1))
                .toList();
    }

    private static double mean(Path file, Predicate<String[]> where, ToDoubleFunction<String[]> value)
            throws IOException {
        return rows(file).stream().filter(where).mapToDouble(value).average().orElseThrow();
    }

    /** The average of a prediction over some rows, after every row is edited. */
    private double predicted(Path data, String outcome, Predicate<String[]> where, BiConsumer<Integer, String[]> edit)
            throws IOException {
        Path changed = Data.edited(folder, data, (row, cells) -> {
            edit.accept(row, cells);
            return true;
        });
        List<String> lines =
                ogive("predict", model(), changed).succeeds().out().lines().toList();
        int column = List.of(lines.getFirst().replace("\"", "").split(",", -1)).indexOf(outcome);
        List<String[]> rows = rows(data);
        double sum = 0;
        int count = 0;
        for (int row = 0; row < rows.size(); row++) {
            if (where.test(rows.get(row))) {
                sum += Double.parseDouble(lines.get(row + 1).split(",", -1)[column]);
                count++;
            }
        }
        return sum / count;
    }

    private double slope(Path data, String outcome, Predicate<String[]> where, int column, Predicate<String[]> moved)
            throws IOException {
        double slope = 0;
        for (int sign : new int[] {-1, 1}) {
            slope += sign
                    * predicted(data, outcome, where, (_, cells) -> {
                        if (moved.test(cells)) {
                            cells[column] = Double.toString(Double.parseDouble(cells[column]) + sign * STEP);
                        }
                    });
        }
        return slope / (2 * STEP);
    }

    private double change(Path data, String outcome, int column, String from, String to) throws IOException {
        return predicted(data, outcome, _ -> true, (_, cells) -> cells[column] = to)
                - predicted(data, outcome, _ -> true, (_, cells) -> cells[column] = from);
    }

    @Test
    void aVariableIsFollowedThroughItsTermsAndBothEquations() throws IOException {
        fit(
                Data.MROZ,
                "probit(lfp) ~ age * city + I(age^2) + log(education) + kids",
                "lwage: log(wage) ~ education + experience if lfp == 1");
        Run run = effects(Data.MROZ);
        assertEffect(slope(Data.MROZ, "prob(lfp=1)", _ -> true, 3, _ -> true), run, "marginal", "prob(lfp=1)", "age");
        assertEffect(
                change(Data.MROZ, "prob(lfp=1)", 10, "no", "yes"), run, "marginal", "prob(lfp=1)", "city: yes vs no");
        String given = "mean(lwage|lfp=1)";
        assertEffect(
                slope(Data.MROZ, given, cells -> cells[0].equals("1"), 4, _ -> true),
                run,
                "given-selection",
                given,
                "education");
        assertEquals(
                428,
                effect(run, "given-selection", given, "age").required("rows").intValue());
    }

    @Test
    void aLinearEquationsEffectIsItsCoefficientWithItsError() {
        for (String method : List.of("auto", "twostep")) {
            Run fit = fit(
                    Data.MROZ,
                    "probit(lfp) ~ age + youngkids",
                    "lwage: log(wage) ~ education if lfp == 1",
                    "--method",
                    method);
            JsonNode effect = effect(effects(Data.MROZ), "given-selection", "mean(lwage|lfp=1)", "education");
            assertEquals(
                    fit.number("lwage~education", "estimate"),
                    effect.required("estimate").doubleValue(),
                    1e-9);
            assertEquals(
                    fit.number("lwage~education", "se"), effect.required("se").doubleValue(), 1e-8);
        }
    }

    @Test
    void aTreatmentInAnInteractionHasItsThreeEffects() throws IOException {
        Run fit = fit(Data.TREATMENT, "probit(d) ~ x1", "y2 ~ d * x2", "tobit(y3, lower=0) ~ d + x3");
        Run run = effects(Data.TREATMENT);
        double base = fit.number("y2~d", "estimate");
        double cross = fit.number("y2~d:x2", "estimate");
        ToDoubleFunction<String[]> gain = cells -> base + cross * Double.parseDouble(cells[1]);
        assertEffect(mean(Data.TREATMENT, _ -> true, gain), run, "average-treatment", "mean(y2)", "d: 1 vs 0");
        assertEffect(
                mean(Data.TREATMENT, cells -> cells[3].equals("1"), gain),
                run,
                "on-treated",
                "mean(y2|d=1)",
                "d: 1 vs 0");
        assertEffect(mean(Data.TREATMENT, _ -> true, gain), run, "expected-treatment", "mean(y2)", "d");
        assertEffect(
                change(Data.TREATMENT, "mean(y3)", 3, "0", "1"), run, "average-treatment", "mean(y3)", "d: 1 vs 0");
        // With no interaction, x1 acts on a linear response only by who is treated.
        fit = fit(Data.TREATMENT, "probit(d) ~ x1", "y2 ~ d + x2");
        double probability = slope(Data.TREATMENT, "prob(d=1)", _ -> true, 0, _ -> true);
        assertEffect(
                fit.number("y2~d", "estimate") * probability,
                effects(Data.TREATMENT),
                "through-treatment",
                "mean(y2|through d)",
                "x1");
    }

    @Test
    void switchingComparesTheRegimes() throws IOException {
        Run fit = fit(Data.TREATMENT, "probit(d) ~ x1", "a: x2 ~ y2 if d == 1", "b: x2 ~ y2 if d == 0");
        Run run = effects(Data.TREATMENT);
        double level = fit.number("a~(Intercept)", "estimate") - fit.number("b~(Intercept)", "estimate");
        double tilt = fit.number("a~y2", "estimate") - fit.number("b~y2", "estimate");
        double sorting = fit.number("rho(d,a)", "estimate") * fit.number("sigma(a)", "estimate")
                - fit.number("rho(d,b)", "estimate") * fit.number("sigma(b)", "estimate");
        double intercept = fit.number("d~(Intercept)", "estimate");
        double slope = fit.number("d~x1", "estimate");
        ToDoubleFunction<String[]> gain = cells -> level + tilt * Double.parseDouble(cells[4]);
        assertEffect(mean(Data.TREATMENT, _ -> true, gain), run, "average-treatment", "mean(a)", "d: a vs b");
        double onTreated = mean(
                Data.TREATMENT,
                cells -> cells[3].equals("1"),
                cells -> gain.applyAsDouble(cells)
                        + sorting * Normal.INVERSE_MILLS.at(intercept + slope * Double.parseDouble(cells[0])));
        assertEffect(onTreated, run, "on-treated", "mean(a|d=1)", "d: a vs b");
    }

    @Test
    void switchingErrorsAreThoseOfFiniteDifferences() throws IOException {
        fit(
                Data.TREATMENT,
                "probit(d) ~ x1",
                "a: tobit(y2, lower=0) ~ x2 if d == 1",
                "b: tobit(y2, lower=0) ~ x2 + x3 if d == 0");
        JsonNode saved = new ObjectMapper().readTree(model().toFile());
        Run run = effects(Data.TREATMENT);
        effect(run, "average-treatment", "mean(a)", "d: a vs b");
        effect(run, "on-treated", "mean(a|d=1)", "d: a vs b");
        JsonNode effects = run.json().required("effects");
        int size = saved.required("parameters").size();
        double[][] gradients = new double[effects.size()][size];
        for (int p = 0; p < size; p++) {
            for (int sign : new int[] {-1, 1}) {
                JsonNode moved = saved.deepCopy();
                ObjectNode parameter = (ObjectNode) moved.required("parameters").required(p);
                parameter.put("estimate", parameter.required("estimate").doubleValue() + sign * STEP);
                Files.writeString(model(), moved.toString());
                JsonNode there = effects(Data.TREATMENT).json().required("effects");
                for (int e = 0; e < effects.size(); e++) {
                    gradients[e][p] +=
                            sign * there.required(e).required("estimate").doubleValue() / (2 * STEP);
                }
            }
        }
        for (int e = 0; e < effects.size(); e++) {
            double variance = 0;
            for (int p = 0; p < size; p++) {
                for (int q = 0; q < size; q++) {
                    variance += gradients[e][p]
                            * saved.required("vcov").required(p).required(q).doubleValue()
                            * gradients[e][q];
                }
            }
            double error = Math.sqrt(variance);
            assertEquals(
                    error,
                    effects.get(e).required("se").doubleValue(),
                    1e-5 * error,
                    effects.get(e).toString());
        }
    }

    @Test
    void variablesMayBeNamedInAnyLetterCase() {
        fit(Data.TREATMENT, "probit(d) ~ x1", "y2 ~ d + x2");
        assertEquals(
                ogive("effects", model(), Data.TREATMENT, "--variables", "d,x2")
                        .succeeds()
                        .out(),
                ogive("effects", model(), Data.TREATMENT, "--variables", "D,X2")
                        .succeeds()
                        .out());
    }

    @Test
    void aChoiceMovesOneAlternativeOrTheWholeCase() throws IOException {
        fit(Data.TRAVEL, "multinomial(choice, id=individual, alt=mode) ~ gcost + wait | income if mode != 'bus'");
        Path kept = Data.edited(folder, Data.TRAVEL, (row, _) -> row <= 20);
        Run run = effects(kept);
        Predicate<String[]> car = cells -> cells[1].equals("car");
        assertEffect(
                slope(kept, "prob(choice)", car, 6, cells -> cells[1].equals("train")),
                run,
                "marginal",
                "prob(choice=car)",
                "gcost[train]");
        assertEffect(slope(kept, "prob(choice)", car, 7, _ -> true), run, "marginal", "prob(choice=car)", "income");
    }

    @Test
    void weightsAndGapsCountAsInTheFit() throws IOException {
        List<String> weighted = new ArrayList<>(List.of("y,x,g,w"));
        List<String> repeated = new ArrayList<>(List.of("y,x,g,w"));
        List<String[]> rows = rows(Data.censored(folder, 90));
        for (int row = 0; row < rows.size(); row++) {
            // A level that only rows without a response have is no part of the fit.
            boolean gap = row % 10 == 0;
            String line = (gap ? "" : rows.get(row)[0]) + "," + rows.get(row)[1] + ","
                    + (gap ? "z" : row % 2 == 0 ? "a" : "b") + "," + row % 3;
            weighted.add(line);
            for (int copy = 0; !gap && copy < row % 3; copy++) {
                repeated.add(line);
            }
        }
        Path first = Data.csv(folder, weighted.toArray(String[]::new));
        Path second = Data.csv(folder, repeated.toArray(String[]::new));
        fit(first, "tobit(y, lower=0) ~ x * g", "--weights", "w");
        JsonNode byWeight = effects(first).json().required("effects");
        fit(second, "tobit(y, lower=0) ~ x * g");
        JsonNode byCopy = effects(second).json().required("effects");
        assertEquals(6, byWeight.size());
        for (int e = 0; e < byWeight.size(); e++) {
            for (String key : List.of("estimate", "se")) {
                assertEquals(
                        byCopy.get(e).required(key).doubleValue(),
                        byWeight.get(e).required(key).doubleValue(),
                        1e-6);
            }
        }
    }

    @Test
    void whatHasNoEffectIsNamed() {
        fit(Data.MROZ, "probit(lfp) ~ I(age > 40) + sqrt(experience) + education + oldkids + I(2 * oldkids)");
        Run run = ogive("effects", model(), Data.MROZ)
                .exits(0, "age > 40 jumps", "sqrt(experience) is undefined")
                .prints("Average marginal effects on lfp (over 753 rows)", "education");
        assertFalse(run.out().contains("experience"));
        ogive("effects", model(), Data.MROZ, "--variables", "education,age").isRefused("age > 40 jumps");
        ogive("effects", model(), Data.MROZ, "--variables", "educaton").isRefused("educaton", "education");
        ogive("effects", "--help").succeeds().prints("ogive effects model.json");
    }
}
