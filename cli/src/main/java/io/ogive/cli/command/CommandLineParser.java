package io.ogive.cli.command;

import io.ogive.cli.output.Console;
import io.ogive.kernel.BadInputException;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;

/**
 * Finds the command that a line asks for, or prints the help. It builds picocli's model by hand, and only for the
 * command that is named, since reading annotations would take longer than a small fit.
 */
public final class CommandLineParser {
    private static final String SUMMARY =
            "Estimation and posterior sampling for models in which a normal variable is only partly seen.";

    private final Map<String, Command> commands = new LinkedHashMap<>();

    public CommandLineParser() {
        List<Command> commands = List.of(
                new FitCommand(),
                new SampleCommand(),
                new PredictCommand(),
                new EffectsCommand(),
                new SimulateCommand(),
                new TableCommand(),
                new TestCommand(),
                new CompareCommand(),
                new TruncnormCommand(),
                new InfoCommand());
        for (Command command : commands) {
            this.commands.put(command.syntax().name(), command);
        }
        this.commands.put(CompletionCommand.NAME, new CompletionCommand(commands));
    }

    public Exit run(String[] args, Console console) throws IOException {
        Command command = args.length == 0 ? null : commands.get(args[0]);
        CommandLine line = new CommandLine(command == null ? overview() : spec(command.syntax()));
        ParseResult parsed = parse(line, List.of(args).subList(command == null ? 0 : 1, args.length));
        if (parsed.isUsageHelpRequested()) {
            console.out().write(line.getUsageMessage(Ansi.OFF));
        } else if (parsed.isVersionHelpRequested()) {
            console.out().write("ogive " + InfoCommand.version() + "\n");
        } else if (command == null) {
            throw new BadInputException("name a command: " + String.join(", ", commands.keySet()) + hint(line));
        } else {
            return command.run(new Arguments(parsed), console);
        }
        return Exit.DONE;
    }

    private ParseResult parse(CommandLine line, List<String> args) {
        try {
            return line.setExpandAtFiles(false).parseArgs(args.toArray(new String[0]));
        } catch (ParameterException failure) {
            throw new BadInputException(explain(failure) + hint(failure.getCommandLine()));
        }
    }

    private String explain(ParameterException failure) {
        if (failure instanceof UnmatchedArgumentException unmatched
                && !unmatched.getUnmatched().isEmpty()) {
            String kind = unmatched.isUnknownOption()
                    ? "unknown option"
                    : failure.getCommandLine().getSubcommands().isEmpty() ? "unexpected argument" : "unknown command";
            String word = unmatched.getUnmatched().getFirst();
            List<String> owners = commandsThatTake(word.split("=", 2)[0]);
            if (!owners.isEmpty() && unmatched.isUnknownOption()) {
                return kind + " '" + word + "' (it is only for " + String.join(", ", owners) + ")";
            }
            List<String> near = unmatched.getSuggestions();
            return kind + " '" + word + "'" + (near.isEmpty() ? "" : " (did you mean " + near.getFirst() + "?)");
        }
        String message = String.valueOf(failure.getMessage());
        return Character.toLowerCase(message.charAt(0)) + message.substring(1);
    }

    private List<String> commandsThatTake(String flag) {
        return commands.values().stream()
                .map(Command::syntax)
                .filter(syntax -> syntax.options().stream()
                        .anyMatch(option -> option.flag().equals(flag)))
                .map(syntax -> "'ogive " + syntax.name() + "'")
                .toList();
    }

    private static String hint(CommandLine line) {
        return "; see '" + line.getCommandSpec().qualifiedName() + " --help'";
    }

    private CommandSpec overview() {
        CommandSpec spec = base(
                "ogive", SUMMARY, commands.values().iterator().next().syntax().example());
        spec.addOption(OptionSpec.builder("-V", "--version")
                .versionHelp(true)
                .description("Print the version.")
                .build());
        for (Command command : commands.values()) {
            String name = command.syntax().name();
            spec.addSubcommand(name, spec(command.syntax()).name(name));
        }
        return spec;
    }

    private static CommandSpec spec(Command.Syntax syntax) {
        CommandSpec spec = base("ogive " + syntax.name(), syntax.summary(), syntax.example());
        for (int i = 0; i < syntax.operands().size(); i++) {
            Command.Operand operand = syntax.operands().get(i);
            spec.addPositional(PositionalParamSpec.builder()
                    .index(operand.repeats() ? i + "..*" : Integer.toString(i))
                    .arity(operand.repeats() ? "1..*" : "1")
                    .required(true)
                    .type(operand.repeats() ? List.class : String.class)
                    .auxiliaryTypes(String.class)
                    .paramLabel(operand.label())
                    .description(operand.description())
                    .build());
        }
        for (Option option : syntax.options()) {
            OptionSpec.Builder builder = OptionSpec.builder(option.flag()).description(option.description);
            if (option.repeats()) {
                builder.type(List.class).auxiliaryTypes(String.class).arity("1").paramLabel(option.label);
            } else if (!option.label.isEmpty()) {
                builder.type(String.class).paramLabel(option.label);
            }
            spec.addOption(builder.build());
        }
        return spec;
    }

    private static CommandSpec base(String name, String summary, String example) {
        CommandSpec spec = CommandSpec.create().name(name);
        spec.usageMessage()
                .width(100)
                .abbreviateSynopsis(true)
                .sortOptions(false)
                .description(summary, "")
                .commandListHeading("%nCommands:%n")
                .footerHeading("%nExample:%n")
                .footer("  " + example);
        return spec.addOption(OptionSpec.builder("-h", "--help")
                .usageHelp(true)
                .description("Print this help.")
                .build());
    }
}
