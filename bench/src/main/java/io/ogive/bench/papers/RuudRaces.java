package io.ogive.bench.papers;

import static io.ogive.Method.AUTO;
import static io.ogive.Method.BHHH;
import static io.ogive.Method.BLEND;
import static io.ogive.Method.EM;
import static io.ogive.Method.FAIR;
import static io.ogive.Method.ITERATED_NEWTON;
import static io.ogive.Method.NEWTON;
import static io.ogive.Method.OLSEN;
import static io.ogive.Method.SCORING;
import static io.ogive.Method.SQUAREM;
import static io.ogive.Method.SWITCH;
import static io.ogive.bench.papers.Table.fixed;

import io.ogive.Method;
import io.ogive.bench.papers.Race.Mark;
import java.util.List;

/** The races of Ruud (1991, section 7) on Fair's data, and his claims about them. */
record RuudRaces(int repeats) implements Study {
    private static final List<Method> METHODS =
            List.of(EM, FAIR, OLSEN, NEWTON, ITERATED_NEWTON, BHHH, SWITCH, BLEND, SQUAREM, SCORING, AUTO);

    /** Fair's iteration and Olsen's concavity belong to censoring alone. */
    private static final List<Method> TRUNCATED_METHODS =
            METHODS.stream().filter(method -> method != FAIR && method != OLSEN).toList();

    @Override
    public String name() {
        return "ruud-races";
    }

    Race censored() {
        return new Race(Affairs.censored(), METHODS, repeats);
    }

    Race truncated() {
        return new Race(Affairs.truncated(), TRUNCATED_METHODS, repeats);
    }

    @Override
    public Study repeated(int count) {
        return new RuudRaces(count);
    }

    @Override
    public String report() {
        Race censored = censored();
        Race truncated = truncated();
        return "## Ruud's races\n\nTimes are medians of " + repeats + " warm runs on one thread, with Java "
                + Runtime.version().feature() + " on " + System.getProperty("os.arch") + ". A method has "
                + Race.MOST_ITERATIONS + " iterations.\n\n"
                + "The censored sample, 601 rows:\n\n" + results(censored)
                + "\nThe truncated sample, 150 rows:\n\n" + results(truncated)
                + "\nThe claims of section 7:\n\n" + claims(censored, truncated);
    }

    private static Table results(Race race) {
        Table table = new Table("Method", "Near", "ms", "Converged", "ms", "Stopped", "ms", "Log-likelihood");
        for (Method method : race.methods()) {
            Mark near = race.near(method);
            Mark converged = race.converged(method);
            Mark stopped = race.stopped(method);
            table.row(
                    "`" + method + "`",
                    shown(near.iterations(), 0),
                    shown(near.milliseconds(), 2),
                    shown(converged.iterations(), 0),
                    shown(converged.milliseconds(), 2),
                    shown(stopped.iterations(), 0),
                    shown(stopped.milliseconds(), 2),
                    fixed(race.fit(method).logLikelihood(), 4));
        }
        return table;
    }

    private static Table claims(Race censored, Race truncated) {
        Table table = new Table("Claim", "In iterations", "In milliseconds");
        for (Method rival : List.of(EM, OLSEN)) {
            convergesFirst(table, "", censored, FAIR, rival);
        }
        for (Method rival : List.of(OLSEN, ITERATED_NEWTON, BHHH)) {
            nearsFirst(table, "", censored, EM, rival);
        }
        claim(
                table,
                "`olsen` has overtaken `em` by its fourth iteration",
                censored.after(OLSEN, 4),
                censored.reaching(EM, censored.level(OLSEN, 4)));
        convergesFirst(table, "", censored, OLSEN, EM);
        convergesFirst(table, "", censored, OLSEN, NEWTON);
        convergesFirst(table, "", censored, OLSEN, ITERATED_NEWTON);
        convergesFirst(table, "", censored, ITERATED_NEWTON, EM);
        convergesFirst(table, "", censored, ITERATED_NEWTON, BHHH);
        convergesFirst(table, "", censored, SWITCH, BHHH);
        convergesFirst(table, "", censored, SWITCH, EM);
        nearsFirst(table, "truncated: ", truncated, EM, ITERATED_NEWTON);
        convergesFirst(table, "truncated: ", truncated, ITERATED_NEWTON, EM);
        for (Method method : List.of(EM, ITERATED_NEWTON)) {
            claim(
                    table,
                    "`" + method + "` converges sooner on the truncated sample than on the censored",
                    truncated.converged(method),
                    censored.converged(method));
        }
        return table;
    }

    private static void nearsFirst(Table table, String prefix, Race race, Method first, Method second) {
        claim(table, prefix + "`" + first + "` is near before `" + second + "`", race.near(first), race.near(second));
    }

    private static void convergesFirst(Table table, String prefix, Race race, Method first, Method second) {
        String text = prefix + "`" + first + "` converges before `" + second + "`";
        claim(table, text, race.converged(first), race.converged(second));
    }

    private static void claim(Table table, String text, Mark first, Mark second) {
        table.row(
                text,
                verdict(first.iterations(), second.iterations(), 0),
                verdict(first.milliseconds(), second.milliseconds(), 2));
    }

    private static String verdict(double first, double second, int decimals) {
        String otherwise = first > second ? "fails" : "tie";
        return (first < second ? "holds" : otherwise) + ": " + shown(first, decimals) + " against "
                + shown(second, decimals);
    }

    private static String shown(double value, int decimals) {
        return Double.isFinite(value) ? fixed(value, decimals) : "not reached";
    }
}
