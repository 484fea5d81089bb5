# Writes the expected values of RowStatisticsTest. Run it from the project's root with Rscript.
predictions <- marginaleffects::predictions
mroz <- read.csv("examples/mroz.csv", stringsAsFactors = TRUE)
fair <- read.csv("examples/fair.csv", stringsAsFactors = TRUE)
rows <- c(1, 77, 300, 429, 600)
expected <- list()

note <- function(model, column, values) {
  expected[[length(expected) + 1]] <<- data.frame(model, column, row = rows, value = signif(values, 10))
}

note_errors <- function(model, column, predicted) {
  note(model, column, predicted$estimate)
  note(model, paste0("se(", column, ")"), predicted$std.error)
}

note_ends <- function(model, column, lower, upper) {
  note(model, paste0("lower(", column, ")"), lower)
  note(model, paste0("upper(", column, ")"), upper)
}

# The default covariance of glm is the expected information, and Ogive's is the observed one.
probit <- glm(
  lfp ~ education * city + log(fincome) + age + I(age^2), binomial("probit"), mroz,
  control = glm.control(epsilon = 1e-14, maxit = 100)
)
signed <- (2 * mroz$lfp - 1) * probit$linear.predictors
ratio <- dnorm(signed) / pnorm(signed)
observed <- solve(crossprod(model.matrix(probit) * sqrt(ratio * (ratio + signed))))
of_probit <- function(type) predictions(probit, mroz[rows, ], vcov = observed, type = type, numderiv = "fdcenter")
link <- of_probit("link")
note_errors("probit", "linear(lfp)", link)
note_ends("probit", "linear(lfp)", link$conf.low, link$conf.high)
note_errors("probit", "prob(lfp=1)", of_probit("response"))
bounded <- of_probit("invlink(link)")
note_ends("probit", "prob(lfp=1)", bounded$conf.low, bounded$conf.high)
note("probit", "residual(lfp)", residuals(probit, "response")[rows])
note("probit", "score(lfp~education)", sandwich::estfun(probit)[rows, "education"])

# marginaleffects predicts only a Tobit's latent mean, so the censored one has its delta method written out.
tobit <- AER::tobit(
  hours ~ education * city + log(fincome) + age + I(age^2),
  data = mroz, control = survival::survreg.control(rel.tolerance = 1e-13)
)
latent <- predictions(tobit, mroz[rows, ], numderiv = "fdcenter", df = Inf)
note_errors("tobit", "linear(hours)", latent)
note_ends("tobit", "linear(hours)", latent$conf.low, latent$conf.high)
x <- model.matrix(probit)[rows, ]
censored_mean <- function(theta) {
  index <- drop(x %*% head(theta, -1))
  sigma <- exp(tail(theta, 1))
  index * pnorm(index / sigma) + sigma * dnorm(index / sigma)
}
theta <- c(coef(tobit), log(tobit$scale))
gradient <- sapply(seq_along(theta), function(p) {
  step <- replace(0 * theta, p, 1e-6 * sqrt(vcov(tobit)[p, p]))
  (censored_mean(theta + step) - censored_mean(theta - step)) / (2 * step[p])
})
average <- list(estimate = censored_mean(theta), std.error = sqrt(rowSums(gradient %*% vcov(tobit) * gradient)))
note_errors("tobit", "mean(hours)", average)
factor <- exp(qnorm(0.975) * average$std.error / average$estimate)
note_ends("tobit", "mean(hours)", average$estimate / factor, average$estimate * factor)
scores <- sandwich::estfun(tobit)[rows, ]
note("tobit", "score(hours~education)", scores[, "education"])
note("tobit", "score(sigma(hours))", scores[, "Log(scale)"] / tobit$scale)
note("tobit", "generalised(hours)", scores[, "(Intercept)"] * tobit$scale^2)

fair$rating <- factor(fair$rating)
ordered <- MASS::polr(
  rating ~ gender * religiousness + log(yearsmarried), fair,
  method = "probit", Hess = TRUE, control = list(reltol = 1e-15, ndeps = rep(1e-5, 8))
)
by_level <- predictions(ordered, fair[rows, ], numderiv = "fdcenter")
for (level in levels(fair$rating)) {
  note_errors("ordered", paste0("prob(rating=", level, ")"), by_level[by_level$group == level, ])
}

write.csv(do.call(rbind, expected), "workflow/src/test/resources/io/ogive/workflow/row_statistics.csv",
  row.names = FALSE, quote = FALSE
)
