package io.ogive.cli;

import io.ogive.Fit;
import io.ogive.Hypotheses;
import io.ogive.Hypotheses.ChiSquare;
import io.ogive.Status;
import io.ogive.kernel.BadInputException;
import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** {@code ogive test}: tests of hypotheses on a saved fit. */
final class TestCommand implements Command {
    private static final List<Option> ON_FIT = List.of(Option.WALD, Option.AGAINST, Option.INDEPENDENCE);
    private static final List<Option> ON_DATA = List.of(Option.OMITTED, Option.NORMALITY, Option.CONSTANT_VARIANCE);

    @Override
    public Syntax syntax() {
        return new Syntax(
                "test",
                "Test hypotheses on a saved fit.",
                "ogive test fair.json examples/fair.csv --wald 'age = 0' --omitted 'gender + education' --normality",
                List.of(new Operand(
                        "MODEL [DATA]", "A file from fit --save and, for a score test, the data of that fit.", true)),
                Stream.of(
                                ON_FIT,
                                ON_DATA,
                                List.of(Option.JSON),
                                Reading.OPTIONS,
                                List.of(Option.THREADS, Option.KERNEL))
                        .flatMap(List::stream)
                        .toList());
    }

    @Override
    public Exit run(Arguments arguments, Console console) throws IOException {
        List<String> files = arguments.repeated(0);
        requireFilesFor(arguments, files);
        SavedFit saved = SavedFit.read(Arguments.path(files.getFirst()));
        String against = arguments.text(Option.AGAINST);
        SavedFit other = against == null ? saved : SavedFit.read(Arguments.path(against));
        for (SavedFit each : List.of(saved, other)) {
            if (each.status() != Status.OK) {
                console.error(
                        "no test holds for the fit in " + each.file() + ", which cannot be trusted: " + each.trouble());
                return Exit.UNTRUSTWORTHY;
            }
        }
        Fit fit = new RestoredFit(saved);
        List<TestResult> tests = new ArrayList<>();
        if (arguments.has(Option.WALD)) {
            List<String> restrictions = arguments.repeated(Option.WALD);
            ChiSquare result = Hypotheses.wald(fit, restrictions.toArray(String[]::new));
            tests.add(new TestResult(
                    "wald", "Wald test" + TestResult.form(fit), String.join(", ", restrictions), result));
        }
        if (against != null) {
            tests.add(NestedFits.of(saved, other, console));
        }
        if (arguments.has(Option.INDEPENDENCE)) {
            tests.add(TestResult.independence(fit));
        }
        if (ON_DATA.stream().anyMatch(arguments::has)) {
            tests.addAll(ScoreTests.of(saved, Arguments.path(files.getLast()), arguments));
        }
        tests.forEach(test -> console.warn(test.result().warnings()));
        print(tests, arguments, console);
        return Exit.DONE;
    }

    private static void requireFilesFor(Arguments arguments, List<String> files) {
        List<String> needData =
                ON_DATA.stream().filter(arguments::has).map(Option::flag).toList();
        if (files.size() > 2) {
            throw new BadInputException("unexpected argument '" + files.get(2) + "'; see 'ogive test --help'");
        }
        if (needData.isEmpty()
                && files.size() > 1
                && !(isData(files.getLast()) && ON_FIT.stream().anyMatch(arguments::has))) {
            throw new BadInputException("no test that was asked for reads '" + files.getLast()
                    + "'. A restriction follows --wald, a second fit"
                    + " follows --against, and data are for --omitted, --normality and --constant-variance");
        }
        if (needData.isEmpty() && ON_FIT.stream().noneMatch(arguments::has)) {
            throw new BadInputException("name a test: "
                    + String.join(
                            ", ",
                            Stream.concat(ON_FIT.stream(), ON_DATA.stream())
                                    .map(Option::flag)
                                    .toList()));
        }
        if (!needData.isEmpty() && files.size() == 1) {
            throw new BadInputException(
                    needData.getFirst() + " needs the data of the fit: ogive test MODEL DATA " + needData.getFirst());
        }
        if (needData.size() > 1 && files.getLast().equals("-")) {
            throw new BadInputException("standard input serves one score test, since each reads the data; use a file");
        }
    }

    /** Anything else in that place is likely a restriction that lacks its option. */
    private static boolean isData(String operand) {
        return operand.equals("-") || new File(operand).exists();
    }

    private static void print(List<TestResult> tests, Arguments arguments, Console console) throws IOException {
        if (!arguments.has(Option.JSON)) {
            console.out()
                    .write(String.join(
                            "\n", tests.stream().map(TestResult::text).toList()));
            return;
        }
        try (Json json = new Json(console.out())) {
            json.array("tests");
            for (TestResult test : tests) {
                test.writeTo(json);
            }
            json.end().put("warnings", console.warnings());
        }
    }
}
