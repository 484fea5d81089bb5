package io.ogive.internal.predict;

import io.ogive.internal.predict.Target.Shape;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads a subject's columns a chunk at a time. In a comparison it takes from the baseline's chunk all that the two share. */
final class SubjectReader {
    private final Subject subject;
    private final Boxes boxes;
    private final List<Shape> shapes;
    private final IndexTerms[] terms;
    private final boolean sharesSides;

    SubjectReader(Subject subject, @Nullable SubjectReader baseline, Boxes boxes) {
        this.subject = subject;
        this.boxes = boxes;
        shapes = subject.target.shapes(subject.estimates.values);
        List<Index> indexes = subject.target.indexes();
        terms = new IndexTerms[indexes.size()];
        Arrays.setAll(
                terms,
                j -> new IndexTerms(
                        indexes.get(j), baseline == null || j >= baseline.terms.length ? null : baseline.terms[j]));
        sharesSides = baseline != null && subject.target.sides().equals(baseline.subject.target.sides());
    }

    Chunk read(Counted rows, @Nullable Chunk baseline) {
        IndexTerms.Rows[] x = new IndexTerms.Rows[terms.length];
        for (int j = 0; j < x.length; j++) {
            x[j] = terms[j].read(rows, baseline == null || j >= baseline.x.length ? null : baseline.x[j]);
        }
        return new Chunk(
                x, baseline != null && sharesSides ? baseline.sides : rows.sides(subject.target), rows.weights);
    }

    /** What was read, on which any thread may work. */
    final class Chunk {
        private final IndexTerms.Rows[] x;
        private final double[][] sides;
        private final double[] weights;

        private Chunk(IndexTerms.Rows[] x, double[][] sides, double[] weights) {
            this.x = x;
            this.sides = sides;
            this.weights = weights;
        }

        ExpandedRows expand(boolean forSlopes) {
            double[] theta = subject.estimates.values;
            double[][] eta = new double[x.length][];
            for (int j = 0; j < x.length; j++) {
                eta[j] = x[j].values(theta);
            }
            Expansion f = subject.target.expand(theta, shapes, eta, sides, boxes, forSlopes);
            return new ExpandedRows(subject, shapes, x, weights, f);
        }
    }
}
