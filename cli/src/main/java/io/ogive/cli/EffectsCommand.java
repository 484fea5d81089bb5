package io.ogive.cli;

import io.ogive.Effect;
import io.ogive.Effects;
import io.ogive.Parameter;
import io.ogive.input.predict.EffectStudy;
import io.ogive.input.predict.EffectStudy.Findings;
import io.ogive.input.predict.EffectTable;
import io.ogive.kernel.BadInputException;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;

/** {@code ogive effects}: a saved fit's marginal and treatment effects, averaged over the rows of a file. */
final class EffectsCommand implements Command {

    @Override
    public Syntax syntax() {
        return new Syntax(
                "effects",
                "Average a saved fit's marginal and treatment effects, with standard errors.",
                "ogive effects model.json examples/fair.csv --variables age,rating",
                List.of(
                        SavedFit.OPERAND,
                        new Operand("DATA", "The rows to average over; usually the file that was fitted.", false)),
                Reading.after(Option.VARIABLES, Option.JSON, Option.THREADS));
    }

    @Override
    public Exit run(Arguments arguments, Console console) throws IOException {
        SavedFit fit = SavedFit.read(arguments.path(0));
        Findings findings = EffectStudy.of(
                new EffectStudy.Fitted(
                        fit.blueprint(),
                        fit.design(),
                        fit.classes(),
                        fit.estimates(),
                        Effects.of(new RestoredFit(fit))),
                arguments.path(1),
                Reading.options(arguments),
                variables(arguments));
        Exit exit = fit.verdict(console);
        if (!fit.collinear().isEmpty()) {
            console.warn(List.of("the fit dropped " + String.join(", ", fit.collinear())
                    + " as collinear, so the effects of the terms that remain include theirs"));
        }
        console.warn(findings.warnings());
        if (arguments.has(Option.JSON)) {
            json(findings, fit, console);
        } else {
            console.out().append(text(findings, fit));
        }
        return exit;
    }

    private static List<String> variables(Arguments arguments) {
        String text = arguments.text(Option.VARIABLES);
        if (text == null) {
            return List.of();
        }
        // A comma between backticks belongs to the name.
        List<String> names = Arrays.stream(text.split(",(?=[^`]*(`[^`]*`[^`]*)*$)", -1))
                .map(name -> name.strip().replace("`", ""))
                .toList();
        if (names.contains("")) {
            throw new BadInputException(
                    "--variables must be names of columns with commas between, but is '" + text + "'");
        }
        return names;
    }

    private static void json(Findings findings, SavedFit fit, Console console) throws IOException {
        try (Json json = new Json(console.out())) {
            json.array("effects");
            for (EffectTable table : findings.tables()) {
                for (Effect effect : table.effects()) {
                    Parameter numbers = effect.parameter();
                    json.element()
                            .put("equation", table.equation())
                            .put("kind", Names.of(table.kind()))
                            .put("outcome", effect.outcome())
                            .put("variable", effect.variable())
                            .put("estimate", numbers.estimate())
                            .put("se", numbers.standardError())
                            .put("z", numbers.z())
                            .put("p", numbers.pValue())
                            .put("lower", numbers.lower())
                            .put("upper", numbers.upper())
                            .put("rows", table.rows())
                            .put("meaning", table.meaning())
                            .end();
                }
            }
            json.end()
                    .put("status", Names.of(fit.status()))
                    .put("errors", Names.of(fit.errors()))
                    .put("weights", fit.design().weights())
                    .put("dropped", findings.dropped())
                    .put("warnings", console.warnings());
        }
    }

    private static String text(Findings findings, SavedFit fit) {
        StringBuilder text = new StringBuilder();
        if (fit.problem() != null) {
            text.append("DO NOT TRUST THESE NUMBERS: ").append(fit.problem()).append("\n\n");
        }
        for (EffectTable table : findings.tables()) {
            text.append(table.meaning() + " (over " + Numbers.count(table.rows(), "row") + ")\n\n")
                    .append(render(table))
                    .append('\n');
        }
        StringJoiner dropped = new StringJoiner("; ", "Rows left out, as in a fit: ", ".\n").setEmptyValue("");
        findings.dropped().forEach((reason, rows) -> dropped.add(reason + ": " + Numbers.count((double) rows)));
        String weights = fit.design().weights();
        return text + dropped.toString()
                + (weights == null ? "" : "Rows are weighted by " + weights + ".\n")
                + "\"b vs a\" is the change from level a to level b; a bare name is a slope.\n"
                + "Standard errors are by the delta method, from the fit's (" + Names.of(fit.errors()) + ").\n";
    }

    private static String render(EffectTable effects) {
        ParameterTable table =
                new ParameterTable(List.of(), "Effect", "Std. error", "z", "P>|z|", "Lower 95%", "Upper 95%");
        String outcome = "";
        for (Effect effect : effects.effects()) {
            if (!effect.outcome().equals(outcome)) {
                outcome = effect.outcome();
                table.section(outcome);
            }
            Parameter numbers = effect.parameter();
            double error = numbers.standardError();
            table.add(
                    effect.variable(),
                    Numbers.significant(numbers.estimate(), error),
                    Numbers.significant(error),
                    Numbers.fixed(numbers.z(), 2),
                    Numbers.probability(numbers.pValue()),
                    Numbers.significant(numbers.lower(), error),
                    Numbers.significant(numbers.upper(), error));
        }
        return table.render();
    }
}
