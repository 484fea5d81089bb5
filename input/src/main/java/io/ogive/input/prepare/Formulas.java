package io.ogive.input.prepare;

import io.ogive.input.RowDesign;
import io.ogive.input.bind.WideChoices;
import io.ogive.input.file.DataFile;
import io.ogive.input.file.Header;
import io.ogive.input.formula.Expr;
import io.ogive.input.formula.Formula;
import io.ogive.input.formula.FormulaPlan;
import io.ogive.input.formula.GroupTerms;
import io.ogive.input.formula.ResponseForm;
import io.ogive.input.source.DataSource;
import io.ogive.input.table.DataTable;
import io.ogive.internal.runtime.CostModel;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Equations that are parsed, and ready to meet a data file. Immutable. Faults throw a {@link BadInputException}. */
public final class Formulas {
    /** The latent variables of a choice among four, which stands for any choice until the file is read. */
    private static final int USUAL_DIFFERENCES = 3;

    private final List<String> equations;

    /** Their {@linkplain Formula#outline outline}, which is all of them unless a response is a list. */
    private final List<Formula> formulas;

    private final List<String> constraints;

    private Formulas(List<String> equations, List<String> constraints) {
        this.equations = List.copyOf(equations);
        this.constraints = constraints;
        formulas = Formula.outline(equations);
    }

    /** Parses equations of the form {@code [label:] response ~ terms [if condition]}. */
    public static Formulas of(List<String> equations) {
        return new Formulas(equations, List.of());
    }

    /** The same equations under more restrictions on their parameters. */
    public Formulas constrain(List<String> restrictions) {
        if (!restrictions.isEmpty() && formulas.getFirst().isTable()) {
            throw new BadInputException("counts() takes no constraints; leave a term out to set it to zero");
        }
        List<String> all = new ArrayList<>(constraints);
        all.addAll(restrictions);
        return new Formulas(equations, List.copyOf(all));
    }

    /** The ways to write a response, for help. */
    public static String responseForms() {
        return Arrays.stream(ResponseForm.values()).map(ResponseForm::usage).collect(Collectors.joining(", "));
    }

    /** Whether there are several latent variables, whose errors are jointly normal. */
    public boolean isSystem() {
        return formulas.size() > 1 || formulas.getFirst().isChoice();
    }

    /** About what a pass costs, in passes of a single equation. */
    public double costOfPass() {
        if (formulas.getFirst().isChoice()) {
            return CostModel.ofPass(USUAL_DIFFERENCES, USUAL_DIFFERENCES);
        }
        long limited = formulas.stream()
                .filter(formula -> formula.response().form() != ResponseForm.LINEAR)
                .count();
        return CostModel.ofPass(formulas.size(), (int) limited);
    }

    /** Whether some equation has random effects. */
    public boolean hasRandomEffects() {
        return formulas.stream().anyMatch(formula -> GroupTerms.occurs(formula.terms(), false));
    }

    /** Whether some equation has random or absorbed effects. */
    public boolean isGrouped() {
        return formulas.stream().anyMatch(formula -> GroupTerms.occurs(formula.terms(), true));
    }

    /** Whether it is a choice model or a table of counts, whose rows are not independent observations. */
    public boolean relatesRows() {
        return formulas.getFirst().isChoice() || formulas.getFirst().isTable();
    }

    /** What stands left of each tilde. */
    public List<String> leftSides() {
        return Formula.parse(equations).stream().map(Formula::leftSide).toList();
    }

    /** Each call of {@code offset}, after its equation's left side. */
    public Set<String> offsets() {
        Set<String> offsets = new HashSet<>();
        for (Formula formula : Formula.parse(equations)) {
            for (Expr regressor : FormulaPlan.of(formula, List.of()).regressors()) {
                if (regressor instanceof Expr.Call call && call.function().equals("offset")) {
                    offsets.add(formula.leftSide() + call);
                }
            }
        }
        return offsets;
    }

    /** The same equations with more terms, each given as {@code [equation ~] terms}. */
    public Formulas plusTerms(List<String> additions) {
        List<Formula> wider = new ArrayList<>(Formula.parse(equations));
        List<String> names = wider.stream().map(Formula::name).toList();
        for (String addition : additions) {
            Matcher parts = Pattern.compile("(?s)((?:`[^`]*`|[^~`\"'])*+)~(.*)").matcher(addition);
            String name = parts.matches() ? parts.group(1).strip().replace("`", "") : "";
            String terms = (parts.matches() ? parts.group(2) : addition).strip();
            int index = name.isEmpty() && names.size() == 1 ? 0 : names.indexOf(name);
            if (index < 0) {
                throw new BadInputException((name.isEmpty()
                                ? "in a system, --omitted must name its equation, as in '" + names.getFirst() + " ~ "
                                        + terms + "'"
                                : "there is no equation " + name)
                        + "; the fit has " + String.join(", ", names));
            }
            Formula old = wider.get(index);
            wider.set(
                    index,
                    Formula.parse(List.of(old.text(old.terms() + " + (" + terms + ")")))
                            .getFirst());
        }
        return new Formulas(wider.stream().map(Formula::text).toList(), constraints);
    }

    /** Refuses a model that cannot be made a {@linkplain ModelFrame#mixture mixture}, before any file is read. */
    public void requireMixable() {
        if (!constraints.isEmpty()) {
            throw new BadInputException("a mixture takes no constraints; leave out either them or the classes");
        }
        if (isGrouped()) {
            throw new BadInputException(
                    "a mixture takes no random or absorbed effects; --panel puts a unit's rows in one class");
        }
        if (relatesRows()) {
            throw new BadInputException(formulas.getFirst().response().form().function()
                    + "() cannot have classes: a mixture takes linear, tobit(),"
                    + " probit(), ordered(), interval() or exponential() equations");
        }
    }

    /** Reads the columns that the equations and the design use. */
    public ModelFrame read(DataSource source, RowDesign asked) {
        if (formulas.getFirst().isTable() && !asked.columns().isEmpty()) {
            throw new BadInputException("counts() takes no weights or clusters: the counts are the rows' frequencies,"
                    + " in one multinomial sample");
        }
        try (DataFile data = WideChoices.reshaping(source.open(), formulas.getFirst())) {
            Header header = data.header();
            RowDesign design = asked.resolved(header::has);
            ReadPlan readPlan = ReadPlan.of(
                    Formula.parse(equations, header::range).stream()
                            .map(formula -> WideChoices.resolve(data, formula))
                            .toList(),
                    header,
                    design);
            DataTable table = data.read(
                    readPlan.header(),
                    readPlan.columns(),
                    readPlan.identifiers(),
                    design.namesUnits() ? design.panel() : null);
            return new ModelFrame(table, readPlan.plans(), constraints, design, readPlan.warnings(), null);
        }
    }
}
