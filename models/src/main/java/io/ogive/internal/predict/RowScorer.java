package io.ogive.internal.predict;

import io.ogive.Column;
import io.ogive.Scorer;
import io.ogive.internal.family.ConstantColumn;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/** Every equation's predictions for single rows, by the code that works out whole columns. */
final class RowScorer implements Scorer {
    private final List<String> names;
    private final double[] theta;
    private final List<Part> parts = new ArrayList<>();
    private final ThreadLocal<Room[]> rooms =
            ThreadLocal.withInitial(() -> parts.stream().map(Room::new).toArray(Room[]::new));

    /** A sum of a row's values, each times a weight. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Sum(ToDoubleFunction<double[]>[] values, double[] weights, Relation[] collinearities) {
        /** NaN where the sum is not finite, or not estimable. */
        double predictor(double[] row) {
            double sum = at(row);
            for (Relation relation : collinearities) {
                sum = relation.of.isBroken(relation.sum.at(row), relation.sum.size(row)) ? Double.NaN : sum;
            }
            return Double.isFinite(sum) ? sum : Double.NaN;
        }

        private double size(double[] row) {
            double size = 0;
            for (int c = 0; c < weights.length; c++) {
                size += Math.abs(weights[c] * values[c].applyAsDouble(row));
            }
            return size;
        }

        double at(double[] row) {
            double sum = 0;
            for (int c = 0; c < weights.length; c++) {
                sum += weights[c] * values[c].applyAsDouble(row);
            }
            return sum;
        }
    }

    private record Relation(Collinearity of, Sum sum) {}

    /** One equation, with the share of each class. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Part(
            ResponseOutcomes outcomes,
            double[] shares,
            Sum[] indexes,
            ToDoubleFunction<double[]>[] limits,
            FittedEquation fitted,
            ToDoubleFunction<double[]>[] infinite) {}

    /** One thread's columns for an equation, each of one row. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Room(Part part, ResponseOutcomes.Evaluator evaluator, double[][] eta, double[][] limits) {
        Room(Part part) {
            this(
                    part,
                    part.outcomes.new Evaluator(new PredictionRows(part.shares.length)),
                    new double[part.indexes.length][1],
                    new double[part.limits.length][1]);
        }
    }

    RowScorer(FittedEquations model, List<String> names, Function<Column, ToDoubleFunction<double[]>> values) {
        this.names = names;
        theta = model.estimates.values;
        for (int j = 0; j < model.equations; j++) {
            List<Branch> branches = model.branches(j);
            ResponseOutcomes outcomes = new ResponseOutcomes(branches, "");
            parts.add(new Part(
                    outcomes,
                    branches.stream()
                            .mapToDouble(branch -> branch.weight(theta))
                            .toArray(),
                    outcomes.indexes().stream().map(index -> sum(index, values)).toArray(Sum[]::new),
                    functions(outcomes.sides(), values),
                    branches.getFirst().fitted(),
                    functions(branches.getFirst().fitted().infinite, values)));
        }
    }

    private Sum sum(Index index, Function<Column, ToDoubleFunction<double[]>> values) {
        List<Column> columns = new ArrayList<>(index.columns);
        columns.addAll(index.offsets);
        double[] weights = new double[columns.size()];
        Arrays.setAll(weights, c -> c < index.positions.size() ? theta[index.positions.get(c)] : 1);
        return new Sum(
                functions(columns, values),
                weights,
                index.collinearities.stream()
                        .map(relation -> new Relation(relation, sum(relation, values)))
                        .toArray(Relation[]::new));
    }

    private static Sum sum(Collinearity relation, Function<Column, ToDoubleFunction<double[]>> values) {
        List<Column> columns = new ArrayList<>(relation.columns());
        columns.add(new ConstantColumn(1));
        double[] weights = Arrays.copyOf(relation.weights(), columns.size());
        weights[weights.length - 1] = relation.constant();
        return new Sum(functions(columns, values), weights, new Relation[0]);
    }

    @SuppressWarnings("unchecked")
    private static ToDoubleFunction<double[]>[] functions(
            List<Column> columns, Function<Column, ToDoubleFunction<double[]>> values) {
        return columns.stream().map(column -> function(column, values)).toArray(ToDoubleFunction[]::new);
    }

    private static ToDoubleFunction<double[]> function(
            Column column, Function<Column, ToDoubleFunction<double[]>> values) {
        return switch (column) {
            case ConstantColumn(double value) -> _ -> value;
            case LevelColumn(Column levels, DoubleUnaryOperator ofLevel, Column multiplier) -> {
                ToDoubleFunction<double[]> level = function(levels, values);
                ToDoubleFunction<double[]> z = function(multiplier, values);
                yield row -> ofLevel.applyAsDouble(level.applyAsDouble(row)) * z.applyAsDouble(row);
            }
            default -> values.apply(column);
        };
    }

    @Override
    public List<String> names() {
        return names;
    }

    @Override
    public void score(double[] row, double[] into) {
        if (into.length < names.size()) {
            throw new BadInputException("there are " + names.size() + " predictions, but room for only " + into.length);
        }
        int next = 0;
        for (Room room : rooms.get()) {
            Part part = room.part;
            double linear = 0;
            for (int i = 0; i < room.eta.length; i++) {
                room.eta[i][0] = part.indexes[i].predictor(row);
                linear += i < part.shares.length ? part.shares[i] * room.eta[i][0] : 0;
            }
            for (int i = 0; i < room.limits.length; i++) {
                room.limits[i][0] = part.limits[i].applyAsDouble(row);
            }
            double rank = 0;
            for (ToDoubleFunction<double[]> factor : part.infinite) {
                rank = LimitingOutcomes.leading(rank, factor.applyAsDouble(row));
            }
            into[next++] = LimitingOutcomes.linear(linear, rank);
            double[][] outcomes = room.evaluator.evaluate(theta, room.eta, room.limits);
            for (int o = 0; o < outcomes.length; o++) {
                into[next++] = rank == 0 || Double.isNaN(linear)
                        ? outcomes[o][0]
                        : LimitingOutcomes.limit(part.fitted, o, rank, room.limits, 0);
            }
        }
    }
}
