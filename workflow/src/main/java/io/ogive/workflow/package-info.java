/**
 * Formulas on files or named columns, and all that follows a fit. Start from {@link io.ogive.workflow.Specification}.
 *
 * {@snippet :
 * Data fair = Data.file(Path.of("fair.csv"));
 * FittedModel model = Specification.of("tobit(affairs, lower=0) ~ age + gender").fit(fair);
 * String table = model.table();
 * model.save(Path.of("model.json"));
 * double[] means = FittedModel.load(Path.of("model.json")).predict(fair).column("mean(affairs)");
 * }
 *
 * <p>Bad input throws {@link io.ogive.kernel.BadInputException}. Everything here is immutable, and threads may share it.
 */
package io.ogive.workflow;
