package io.ogive.cli.command;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import io.ogive.Column;
import io.ogive.cli.output.Console;
import io.ogive.input.prepare.NumericTable;
import io.ogive.kernel.BadInputException;
import io.ogive.kernel.Kernel;
import io.ogive.kernel.TruncatedNormal;
import io.ogive.workflow.internal.format.Csv;
import io.ogive.workflow.internal.run.KernelWarmUp;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** {@code ogive truncnorm}: the kernel by itself. Nothing is printed until every row has an answer. */
final class TruncnormCommand implements Command {
    private static final List<String> QUESTIONS = List.of("mean", "sd", "lower", "upper", "p");
    private static final List<String> ANSWERS = List.of("log_mass", "mean", "variance", "quantile");
    private static final int CHUNK_ROWS = 8_192;

    /** How the kernel's messages point to an element. */
    private static final String AT_INDEX = " at index ";

    @Override
    public Syntax syntax() {
        return new Syntax(
                "truncnorm",
                "Compute the log mass, mean, variance and a quantile of truncated normals.",
                "printf 'mean,sd,lower,upper,p\\n0,1,40,,0.5\\n' > tail.csv && ogive truncnorm tail.csv",
                List.of(new Operand(
                        "FILE",
                        "A CSV file with the columns mean, sd, lower, upper and p. An empty limit is open.",
                        false)),
                Reading.after(Option.THREADS, Option.KERNEL));
    }

    @Override
    public Exit run(Arguments arguments, Console console) throws IOException {
        Path file = arguments.path(0);
        Kernel kernel = arguments.kernel();
        KernelWarmUp.begin(kernel, file, ANSWERS.size(), false);
        try (NumericTable table = NumericTable.read(arguments.data(file), QUESTIONS);
                Arena arena = arguments.memory().openArena()) {
            long rows = table.rows();
            // Left to choose for each chunk, the kernel would give a short last one to the scalar loops.
            Kernel chosen = rows > CHUNK_ROWS ? kernel.backend().kernel() : kernel;
            MemorySegment[] answers = new MemorySegment[ANSWERS.size()];
            Map<String, Column> columns = new LinkedHashMap<>();
            for (int i = 0; i < answers.length; i++) {
                answers[i] = arena.allocate(JAVA_DOUBLE, rows);
                columns.put(ANSWERS.get(i), Column.of(answers[i]));
            }
            for (long from = 0; from < rows; from += CHUNK_ROWS) {
                answer(new Chunk(table, from, (int) Math.min(CHUNK_ROWS, rows - from)), chosen, answers);
            }
            Csv.write(console.out(), columns, rows, Double::toString);
        }
        return Exit.DONE;
    }

    private static void answer(Chunk chunk, Kernel kernel, MemorySegment[] answers) {
        TruncatedNormal normals = TruncatedNormal.of(
                        chunk.required("mean"),
                        chunk.required("sd"),
                        chunk.limit("lower", Double.NEGATIVE_INFINITY),
                        chunk.limit("upper", Double.POSITIVE_INFINITY))
                .on(kernel);
        MemorySegment p = MemorySegment.ofArray(chunk.required("p"));
        try {
            normals.logMass(chunk.partOf(answers[0]));
            normals.mean(chunk.partOf(answers[1]));
            normals.variance(chunk.partOf(answers[2]));
            normals.quantile(p, chunk.partOf(answers[3]));
        } catch (BadInputException failure) {
            String message = String.valueOf(failure.getMessage());
            int at = message.lastIndexOf(AT_INDEX);
            throw at < 0
                    ? failure
                    : chunk.refusal(
                            message.substring(0, at), Integer.parseInt(message.substring(at + AT_INDEX.length())));
        }
    }

    private record Chunk(NumericTable table, long from, int rows) {

        double[] required(String name) {
            double[] values = read(name);
            for (int row = 0; row < rows; row++) {
                if (Double.isNaN(values[row])) {
                    throw refusal(name + " is missing", row);
                }
            }
            return values;
        }

        double[] limit(String name, double open) {
            double[] values = read(name);
            for (int row = 0; row < rows; row++) {
                values[row] = Double.isNaN(values[row]) ? open : values[row];
            }
            return values;
        }

        MemorySegment partOf(MemorySegment column) {
            return column.asSlice(from * Double.BYTES, (long) rows * Double.BYTES);
        }

        BadInputException refusal(String cause, int row) {
            return new BadInputException(cause + " (line " + table.line(from + row) + ")");
        }

        private double[] read(String name) {
            double[] values = new double[rows];
            table.column(name).read(from, rows, values);
            return values;
        }
    }
}
