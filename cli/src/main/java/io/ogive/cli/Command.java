package io.ogive.cli;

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
    record Operand(String label, String description, boolean repeats) {}

    Syntax syntax();

    /** Does the job. An {@link IOException} means that the output could not be written. */
    Exit run(Arguments arguments, Console console) throws IOException;
}
