package io.ogive.internal.plan;

/** What a reported parameter is. Code asks this; {@link #name} spells it for users, and {@link ParameterNames} reads that back. */
public sealed interface ParameterId {
    String name();

    /** The same parameter without its class, if it has one. */
    default ParameterId withinClass() {
        return this;
    }

    /** What may stand for its name where no other parameter has the same: a coefficient's term. */
    default String shortName() {
        return name();
    }

    /** The values that it can take. */
    default Range range() {
        return Range.REAL;
    }

    /** This parameter of a class, counted from 1 in the order of the shares. */
    default ParameterId inClass(int rank) {
        return new InClass(this, rank);
    }

    /** The values that a parameter can take. */
    enum Range {
        REAL,
        POSITIVE,
        CORRELATION,
        PROBABILITY;

        /** Whether a value lies strictly inside. */
        public boolean contains(double value) {
            return switch (this) {
                case REAL -> Double.isFinite(value);
                case POSITIVE -> value > 0;
                case CORRELATION -> Math.abs(value) < 1;
                case PROBABILITY -> value > 0 && value < 1;
            };
        }
    }

    /** A coefficient of the mean. In a choice, the term of one that differs by alternative ends in {@code [alternative]}. */
    record Coefficient(String equation, String term) implements ParameterId {
        @Override
        public String name() {
            return equation + "~" + term;
        }

        @Override
        public String shortName() {
            return term;
        }
    }

    /** A coefficient of log σ. */
    record ScaleCoefficient(String equation, String term) implements ParameterId {
        @Override
        public String name() {
            return "het(" + equation + ")~" + term;
        }
    }

    /** A cut point, counted from 1. */
    record CutPoint(String equation, int number) implements ParameterId {
        @Override
        public String name() {
            return "cut(" + equation + "," + number + ")";
        }
    }

    /** The standard deviation of an equation's error. */
    record Sigma(String equation) implements ParameterId {
        @Override
        public String name() {
            return "sigma(" + equation + ")";
        }

        @Override
        public Range range() {
            return Range.POSITIVE;
        }
    }

    /** The correlation of two equations' errors. */
    record Rho(String first, String second) implements ParameterId {
        @Override
        public String name() {
            return "rho(" + first + "," + second + ")";
        }

        @Override
        public Range range() {
            return Range.CORRELATION;
        }
    }

    /** The loading of an equation's error on a common factor, counted from 1. */
    record Loading(String equation, int factor) implements ParameterId {
        @Override
        public String name() {
            return "loading(" + equation + "," + factor + ")";
        }
    }

    /** The standard deviation of a coefficient's random effect among the levels of a factor. */
    record GroupSd(Coefficient effect, String factor) implements ParameterId {
        @Override
        public String name() {
            return "sd(" + effect.name() + "|" + factor + ")";
        }

        @Override
        public Range range() {
            return Range.POSITIVE;
        }
    }

    /** The correlation of two random effects of one factor. */
    record GroupCorrelation(Coefficient first, Coefficient second, String factor) implements ParameterId {
        @Override
        public String name() {
            return "cor(" + first.name() + "," + second.name() + "|" + factor + ")";
        }

        @Override
        public Range range() {
            return Range.CORRELATION;
        }
    }

    /** The intraclass correlation: that of two rows' latent values, given their regressors, if they share a level of a factor. */
    record Intraclass(String equation, String factor) implements ParameterId {
        @Override
        public String name() {
            return "icc(" + equation + "|" + factor + ")";
        }

        @Override
        public Range range() {
            return Range.PROBABILITY;
        }
    }

    /** The two-step method's coefficient of the inverse Mills ratio. */
    record Lambda(String equation) implements ParameterId {
        @Override
        public String name() {
            return "lambda(" + equation + ")";
        }
    }

    /** The share of a mixture's class, counted from 1. */
    record Share(int rank) implements ParameterId {
        @Override
        public String name() {
            return "share[" + rank + "]";
        }

        @Override
        public Range range() {
            return Range.PROBABILITY;
        }
    }

    /** One class's own value of a parameter. */
    record InClass(ParameterId withinClass, int rank) implements ParameterId {
        @Override
        public String name() {
            return withinClass.name() + "[" + rank + "]";
        }

        @Override
        public Range range() {
            return withinClass.range();
        }

        @Override
        public String shortName() {
            return withinClass.shortName() + "[" + rank + "]";
        }
    }

    /** Any other, such as those of a user's own model. */
    record Named(String name, Range range) implements ParameterId {}
}
