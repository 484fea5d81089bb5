package io.ogive.cli.command;

import io.ogive.Errors;
import io.ogive.Method;
import io.ogive.Precision;
import io.ogive.Sampler;
import io.ogive.cli.output.Console;
import io.ogive.kernel.Kernel;
import io.ogive.workflow.internal.format.EnumNames;
import java.io.File;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** {@code ogive completion}: a script that completes commands, options and their values. */
record CompletionCommand(List<Command> commands) implements Command {
    static final String NAME = "completion";

    @Override
    public Syntax syntax() {
        return new Syntax(
                NAME, "Print a completion script for bash or zsh.", "source <(ogive completion)", List.of(), List.of());
    }

    @Override
    public Exit run(Arguments arguments, Console console) throws IOException {
        CommandSpec root = CommandSpec.create().name("ogive");
        for (Command command : commands) {
            root.addSubcommand(command.syntax().name(), spec(command.syntax()));
        }
        console.out().write(AutoComplete.bash("ogive", new CommandLine(root)));
        return Exit.DONE;
    }

    /** Not the parser's own model: the script offers files by a value's type, and needs a label for each option. */
    private static CommandSpec spec(Syntax syntax) {
        CommandSpec spec =
                CommandSpec.create().addOption(OptionSpec.builder("--help").build());
        spec.addPositional(
                PositionalParamSpec.builder().index("0..*").type(File[].class).build());
        for (Option option : syntax.options()) {
            OptionSpec.Builder builder = OptionSpec.builder(option.flag()).paramLabel(option.name());
            if (!choices(option).isEmpty()) {
                builder.type(String.class).completionCandidates(choices(option));
            } else if (!option.label.isEmpty()) {
                builder.type(
                        option.label.contains("FILE") || option.label.contains("MODEL") ? File.class : String.class);
            }
            spec.addOption(builder.build());
        }
        return spec;
    }

    /** The values of an option that takes one of a few names. */
    private static List<String> choices(Option option) {
        Enum<?>[] values = switch (option) {
            case METHOD -> Method.values();
            case SE -> Errors.values();
            case SAMPLER -> Sampler.values();
            case PRECISION -> Precision.values();
            case KERNEL -> Kernel.values();
            default -> new Enum<?>[0];
        };
        return Arrays.stream(values).map(EnumNames::of).toList();
    }
}
