package io.ogive.cli.command;

import io.ogive.cli.output.Console;
import io.ogive.input.prepare.Formulas;
import java.io.IOException;
import java.util.List;

/** One verb of the command line. */
interface Command {

    /**
     * What the parser accepts and the help shows.
     *
     * @param example a whole command line
     */
    record Syntax(String name, String summary, String example, List<Operand> operands, List<Option> options) {}

    /** An argument that its position identifies. Only the last may repeat. */
    record Operand(String label, String description, boolean repeats) {
        static final Operand MODEL = new Operand("MODEL", "A file from fit --save.", false);
        static final Operand MODEL_OR_POSTERIOR =
                new Operand("MODEL", "A file from fit --save or sample --save.", false);

        /** What every command that estimates a model takes. */
        static final List<Operand> ESTIMATION = List.of(
                new Operand("DATA", "A data file with a header, or - for standard input.", false),
                new Operand(
                        "EQUATION",
                        "'[label:] response ~ terms [if condition]', in quotes. The response is one of "
                                + Formulas.responseForms()
                                + ". The terms follow R, and het(z) lets the error's standard deviation vary with z."
                                + " Several equations form a system with correlated errors. A list such as ordered(y1:y9) or cbind(a, b)"
                                + " stands for an equation for each column.",
                        true));
    }

    Syntax syntax();

    /** Does the job. An {@link IOException} means that the output could not be written. */
    Exit run(Arguments arguments, Console console) throws IOException;
}
