package io.ogive.spark;

import java.util.ArrayList;
import java.util.List;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.plans.logical.Join;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.types.StructType;
import scala.Option;
import scala.jdk.javaapi.CollectionConverters;

/**
 * Gives columns back what {@code mapPartitions} takes from them: their metadata, their table's alias, and the identity by which
 * {@code data.col("x")} finds them. A UDF would keep those, but sees one row at a time, and predictions are made in batches.
 */
final class InputColumns {
    private InputColumns() {}

    /** Maps rows to longer ones that start with the same values. Every column takes its metadata from the schema. */
    static Dataset<Row> extend(Dataset<Row> input, MapPartitionsFunction<Row, Row> function, StructType schema) {
        Dataset<Row> mapped = renumbered(input).mapPartitions(function, Encoders.row(schema));
        List<Attribute> before =
                CollectionConverters.asJava(input.queryExecution().analyzed().output());
        LogicalPlan plan = mapped.queryExecution().analyzed();
        List<NamedExpression> columns = new ArrayList<>();
        for (Attribute column : CollectionConverters.asJava(plan.output())) {
            int index = columns.size();
            boolean added = index >= before.size();
            columns.add(new Alias(
                    column,
                    column.name(),
                    added ? NamedExpression.newExprId() : before.get(index).exprId(),
                    (added ? column : before.get(index)).qualifier(),
                    Option.apply(schema.fields()[index].metadata()),
                    CollectionConverters.asScala(List.<String>of()).toSeq()));
        }
        return org.apache.spark.sql.classic.Dataset.ofRows(
                mapped.queryExecution().sparkSession(),
                new Project(CollectionConverters.asScala(columns).toSeq(), plan));
    }

    /**
     * The same frame under new column ids. The analyzer replaces an id that a plan defines twice, so the old ones must be free for
     * the output. It renumbers the right side of a self-join, which is only analysed here and never run.
     */
    private static Dataset<Row> renumbered(Dataset<Row> input) {
        return input.crossJoin(input).queryExecution().analyzed() instanceof Join join
                ? org.apache.spark.sql.classic.Dataset.ofRows(
                        input.queryExecution().sparkSession(), join.right())
                : input;
    }
}
