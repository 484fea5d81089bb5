package io.ogive.cli.command;

import io.ogive.Errors;
import io.ogive.Fitting;
import io.ogive.Method;
import io.ogive.Sampler;
import io.ogive.Sampling;
import io.ogive.cli.output.CheckpointFile;
import io.ogive.kernel.Kernel;
import io.ogive.workflow.RowStatistic;
import io.ogive.workflow.TableFormat;
import io.ogive.workflow.internal.format.EnumNames;

/** Every option of every command. It is typed as its constant is named: {@code --max-iterations}. */
enum Option {
    JSON("", "Print one JSON object in place of the text."),
    FORMAT("NAME", "The form of the table: " + EnumNames.list(TableFormat.values()) + ". Default: text."),
    LABELS("A,B,...", "The heading of each model's column. Default: (1), (2) and so on, and in CSV the files' names."),
    KEEP(
            "NAMES",
            "In table, show only these rows, terms or headings, in this order; a * stands for any text. In predict, carry these columns of the data into the result."),
    DROP("NAMES", "Leave out these rows, terms or headings, or lines of the foot."),
    RENAME("OLD=NEW", "Another name for a row, a heading or a line of the foot. Repeat it for several."),
    DIGITS("N", "The decimals of every estimate and error. Default: 3, or more for a small error."),
    STARS("LEVELS|none", "The p-values under which an estimate gets one more star. Default: 0.05,0.01,0.001."),
    REPORT("FILE", "Write one self-contained HTML page, with the table and plots."),
    METHOD("NAME", "How to find the maximum: " + EnumNames.list(Method.values()) + ". Default: auto."),
    MAX_ITERATIONS("N", "The iteration limit. The default suits the method."),
    SE("NAME", "The standard errors: " + EnumNames.list(Errors.values()) + ". Default: the first that applies."),
    CLUSTER(
            "COL",
            "Cluster-robust errors: rows with one value in this column may be dependent. For two-way clusters write a,b or repeat it."),
    WEIGHTS("COL", "Frequency weights: a row counts as many times as its weight."),
    PWEIGHTS("COL", "Sampling weights, with robust errors."),
    MISSING_RESPONSES(
            "drop|keep",
            "In a system, keep uses a row that lacks some responses, and takes them to be missing at random. Default: drop."),
    CONSTRAIN(
            "RESTRICTION",
            "A linear restriction on the parameters, such as 'age = 2*rating' or 'sigma(y) = 1'. Repeat it for several."),
    FACTORS("K", "Give a system's errors K common factors, in place of free correlations."),
    CORRECT_BIAS("", "Remove the bias that absorb() gives the estimates where levels have few rows."),
    LEVEL_EFFECTS("FILE", "Write each level's random or absorbed effect, with its error, to a CSV file."),
    START("zero|FILE", "Start from zero coefficients, or from an earlier fit --save or fit --json."),
    SAVE("FILE", "Write the result to a file, for the commands that take one, such as predict and table."),
    CLASSES("K|A..B", "A finite mixture of K classes, or a comparison of A to B classes that reports the best by BIC."),
    PANEL("COL", "In a mixture, rows with one value in this column are a unit, and share a class."),
    COMMON_VARIANCE("", "In a mixture, one variance for all classes."),
    STARTS("N", "The starting points that a mixture tries. Default: 10 for each class after the first."),
    CLASS_PROBABILITIES("FILE", "Write each unit's class probabilities to a CSV file."),
    SIMULATIONS(
            "N",
            "Draws a row in a simulated E-step, or lattice points in a simulated likelihood. The default suits the method."),
    AVERAGED(
            "N",
            "The iterates that stem averages. Default: " + Fitting.defaults().averaged() + "."),
    TRACE("", "Print each iteration's kind of step, log-likelihood and criterion."),
    DRAWS("N", "Draws to keep from each chain. Default: " + Sampling.defaults().draws() + "."),
    WARMUP(
            "N",
            "Draws to discard at the start of each chain. Default: "
                    + Sampling.defaults().warmup() + ", of which sampler auto makes only as many as it needs."),
    CHAINS("N", "The number of chains. Default: " + Sampling.defaults().chains() + "."),
    PRIOR(
            "PRIOR",
            "One of " + PriorParser.FORMS
                    + ". Repeat it to combine them. NAME is a parameter, or * for all of its kind."
                    + " Default: weak."),
    SAVE_DRAWS("FILE", "Write the draws to a CSV file, which R's posterior package reads."),
    USE_DRAWS("N", "How many of a saved posterior's draws to use, evenly spaced. Default: 1000, and all in compare."),
    CHECKPOINT("FILE", "Save the run's state in this file, and resume from it if it is there."),
    CHECKPOINT_EVERY("SECONDS", "The time between checkpoints. Default: " + CheckpointFile.DEFAULT_SECONDS + "."),
    SAMPLER("NAME", "The moves that make a draw: " + EnumNames.list(Sampler.values()) + ". Default: auto."),
    PRECISION("NAME", "auto lets a Gibbs sweep use floats, and double does not. Default: auto."),
    SET("NAME=VALUE", "A parameter's value, named as fit names it: 'y~x=0.5'. Repeat it for each."),
    ROWS("N", "Draw this many rows with standard normal regressors, in place of a data file."),
    WALD(
            "RESTRICTION",
            "A linear restriction, such as 'age = 2*rating', or a term, for all its levels. Repeat it for a joint test."),
    COMBINATION(
            "EXPRESSION",
            "Estimate a function of the parameters, such as 'age/rating', with its interval. Repeatable."),
    AGAINST("MODEL", "A likelihood-ratio test against another saved fit, with more terms or fewer."),
    ZERO_VARIANCE(
            "FACTOR", "A likelihood-ratio test that a factor has no random effects. It fits the model without them."),
    INDEPENDENCE("", "Test that all correlations of a system are zero."),
    OMITTED("TERMS", "A score test for terms that the fit leaves out; in a system, 'equation ~ terms'. Repeatable."),
    NORMALITY("", "A score test of normal errors, for a Tobit, probit or linear equation."),
    CONSTANT_VARIANCE("", "A score test that the variance does not move with the regressors, for the same."),
    SEED("N", "The seed of the random numbers. Default: " + Sampling.defaults().seed() + "."),
    WITH("NAMES", "More columns, with commas between: " + EnumNames.list(RowStatistic.values()) + "."),
    GROUP(
            "known|typical|average",
            "Whose random or absorbed effects a row has: its own level's, zero, or their average."),
    VARIABLES("NAMES", "The columns whose effects to give, with commas between. Default: all that the terms use."),
    AT(
            "NAME=VALUES",
            "Hold a variable at each of some values: 'kids=0,1', 'age=mean' or 'age=30..60 by 5'. Repeat it for a grid."),
    BY("COL", "Average within each group of rows that have one value in this column. Repeat it to cross several."),
    IF("CONDITION", "Average only the rows that meet a condition, such as 'age > 40'."),
    MARGINS("", "Give the average outcomes themselves, in place of effects on them."),
    ELASTICITY("eyex|eydx|dyex", "Give d log y / d log x, d log y / dx or dy / d log x, in place of dy / dx."),
    CONTRAST(
            "NAME",
            "Give differences from the first value of a variable of --at or a column of --by. Repeat it for their differences."),
    DELIMITER(
            "CHAR", "What stands between the cells of a text file, such as ';' or tab. Default: found from the file."),
    DECIMAL("point|comma", "The decimal mark. Default: found from each column."),
    ENCODING("NAME", "The encoding of the file's text, such as windows-1252. Default: UTF-8 or UTF-16."),
    SKIP("N", "The lines above the header. Default: found from the file."),
    MISSING("TEXT", "One more spelling of a missing value, such as -99. Repeat it for several."),
    NOT_MISSING("TEXT", "A spelling such as NA that is a value, not a missing one. Repeat it for several."),
    SHEET("NAME", "The sheet of a workbook, by its name or its number from 1."),
    MEMORY(
            "SIZE",
            "The memory for rows, such as 500m or 1g. The rest go to temporary files, which changes no result. Default: half of the machine's."),
    TEMP_DIR(
            "FOLDER",
            "Where temporary files go. Default: the system's temporary folder, or /var/tmp if that is in RAM."),
    THREADS("N", "The most threads to use, which changes no result. Default: one for each processor."),
    KERNEL(
            "NAME",
            "The hot loops: " + EnumNames.list(Kernel.values()) + ". Default: auto, which picks by the job's size.");

    /** What the help calls the value; empty for a switch. */
    final String label;

    final String description;

    Option(String label, String description) {
        this.label = label;
        this.description = description;
    }

    /** Whether it may be given more than once. */
    boolean repeats() {
        return this == PRIOR
                || this == CLUSTER
                || this == CONSTRAIN
                || this == WALD
                || this == COMBINATION
                || this == KEEP
                || this == DROP
                || this == RENAME
                || this == OMITTED
                || this == SET
                || this == AT
                || this == BY
                || this == CONTRAST
                || this == WITH
                || this == MISSING
                || this == NOT_MISSING;
    }

    String flag() {
        return "--" + EnumNames.of(this);
    }
}
