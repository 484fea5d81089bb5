package io.ogive.input.value;

import io.ogive.input.formula.Expr;
import java.util.List;

/** R's {@code ifelse}. A row needs only the branch that it takes. */
final class Conditional extends Value {
    final Value test;
    final Value yes;
    final Value no;
    private double[] yeses = {};
    private double[] noes = {};

    Conditional(Expr expr, Value test, Value yes, Value no) {
        super(expr, kind(yes.kind, no.kind), test.table, List.of(test, yes, no));
        this.test = test;
        this.yes = yes;
        this.no = no;
    }

    private static Kind kind(Kind yes, Kind no) {
        if (yes == no) {
            return yes;
        }
        return yes == Kind.CATEGORY || no == Kind.CATEGORY ? Kind.CATEGORY : Kind.NUMBER;
    }

    @Override
    public void read(long from, int count, double[] into) {
        if (yeses.length < count) {
            yeses = new double[count];
            noes = new double[count];
        }
        test.read(from, count, into);
        yes.read(from, count, yeses);
        no.read(from, count, noes);
        for (int i = 0; i < count; i++) {
            into[i] = into[i] == 1 ? yeses[i] : into[i] == 0 ? noes[i] : Double.NaN;
        }
    }

    @Override
    List<Value> operands(long row) {
        double holds = test.at(row);
        return List.of(holds == 1 ? yes : holds == 0 ? no : test);
    }
}
