package io.ogive.cli.command;

import static java.util.stream.Collectors.joining;

import io.ogive.Hypotheses;
import io.ogive.Parameter;
import io.ogive.cli.output.Console;
import io.ogive.input.source.DataSource;
import io.ogive.kernel.BadInputException;
import io.ogive.workflow.internal.postfit.NestedFits;
import io.ogive.workflow.internal.postfit.ScoreTests;
import io.ogive.workflow.internal.postfit.TermTests;
import io.ogive.workflow.internal.report.TestResult;
import io.ogive.workflow.internal.store.ModelFile;
import io.ogive.workflow.internal.store.SavedFit;
import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** {@code ogive test}: tests of hypotheses on a saved fit. */
final class TestCommand implements Command {
    private static final List<Option> ON_FIT =
            List.of(Option.WALD, Option.COMBINATION, Option.AGAINST, Option.INDEPENDENCE);
    private static final List<Option> ON_DATA =
            List.of(Option.OMITTED, Option.NORMALITY, Option.CONSTANT_VARIANCE, Option.ZERO_VARIANCE);

    @Override
    public Syntax syntax() {
        return new Syntax(
                "test",
                "Test hypotheses on a saved fit.",
                "ogive test fair.json examples/fair.csv --wald 'age = 0' --omitted 'gender + education' --normality",
                List.of(new Operand(
                        "MODEL [DATA]",
                        "A file from fit --save and, for a score test or --zero-variance, the data of that fit.",
                        true)),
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
        SavedFit saved = ModelFile.read(Arguments.path(files.getFirst()));
        String against = arguments.text(Option.AGAINST);
        SavedFit other = against == null ? saved : ModelFile.read(Arguments.path(against));
        boolean testsVariances = Stream.concat(ON_FIT.stream(), ON_DATA.stream())
                .filter(arguments::has)
                .allMatch(option -> option == Option.ZERO_VARIANCE || option == Option.AGAINST);
        for (SavedFit each : List.of(saved, other)) {
            if (!each.isTrusted()
                    && !(testsVariances
                            && NestedFits.servesAtBoundary(
                                    each, against == null ? null : each.equals(saved) ? other : saved))) {
                console.error("no test holds for " + each.title() + ", which cannot be trusted: " + each.problem());
                return Exit.UNTRUSTWORTHY;
            }
        }

        List<TestResult> tests = new ArrayList<>();
        if (arguments.has(Option.WALD)) {
            tests.add(TermTests.wald(saved, arguments.repeated(Option.WALD)));
        }
        if (against != null) {
            tests.add(NestedFits.of(saved, other));
        }
        if (arguments.has(Option.INDEPENDENCE)) {
            tests.add(TestResult.independence(saved.fit()));
        }
        DataSource data = arguments.data(Arguments.path(files.getLast()));
        ScoreTests scores = new ScoreTests(saved, data, arguments.fitting());
        if (arguments.has(Option.OMITTED)) {
            tests.add(scores.omitted(arguments.repeated(Option.OMITTED)));
        }
        if (arguments.has(Option.NORMALITY)) {
            tests.add(scores.normality());
        }
        if (arguments.has(Option.CONSTANT_VARIANCE)) {
            tests.add(scores.constantVariance());
        }
        String factor = arguments.text(Option.ZERO_VARIANCE);
        if (factor != null) {
            tests.add(scores.zeroVariance(factor));
        }
        tests.forEach(test -> console.warn(test.result().warnings()));
        List<Parameter> combinations = new ArrayList<>();
        for (String expression : arguments.repeated(Option.COMBINATION)) {
            Hypotheses.Combination combination = Hypotheses.combination(saved.fit(), expression);
            console.warn(combination.warnings());
            combinations.add(combination.parameter());
        }
        String text = Stream.concat(
                        tests.stream().map(TestResult::text),
                        combinations.isEmpty() ? Stream.empty() : Stream.of(TestResult.text(saved.fit(), combinations)))
                .collect(joining("\n"));
        console.out()
                .write(arguments.has(Option.JSON) ? TestResult.json(tests, combinations, console.warnings()) : text);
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
            throw new BadInputException(
                    "no test that was asked for reads '" + files.getLast()
                            + "'. A restriction follows --wald, a second fit"
                            + " follows --against, and data are for --omitted, --normality, --constant-variance and --zero-variance");
        }
        if (needData.isEmpty() && ON_FIT.stream().noneMatch(arguments::has)) {
            Stream<String> flags =
                    Stream.concat(ON_FIT.stream(), ON_DATA.stream()).map(Option::flag);
            throw new BadInputException("name a test: " + flags.collect(joining(", ")));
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
}
