# Writes the expected values of MarginsTest with marginaleffects (0.32.0), AER and MASS. From the project's root:
#   Rscript workflow/scripts/margins.R
invisible(loadNamespace("marginaleffects"))
options(marginaleffects_model_classes = "censored", marginaleffects_numDeriv = list(method = "Richardson"))

mroz <- read.csv("examples/mroz.csv", stringsAsFactors = TRUE)
mroz$young <- factor(pmin(mroz$youngkids, 2), ordered = TRUE)
terms <- ~ city * education + age + I(age^2) + kids * experience + log(fincome)

# glm's errors use the expected information, and Ogive's the observed.
probit <- glm(update(terms, lfp ~ .), binomial("probit"), mroz, control = list(epsilon = 1e-15, maxit = 100))
x <- model.matrix(probit)
z <- (2 * mroz$lfp - 1) * drop(x %*% coef(probit))
mills <- dnorm(z) / pnorm(z)
probit_vcov <- solve(crossprod(x, x * mills * (mills + z)))

# The censored mean depends on the scale too, so the model is wrapped with that among its coefficients.
fit <- AER::tobit(update(terms, hours ~ .), data = mroz, control = list(rel.tolerance = 1e-13))
tobit <- structure(list(theta = c(coef(fit), "Log(scale)" = log(fit$scale)), vcov = vcov(fit)), class = "censored")
registerS3method("get_coef", "censored", function(model, ...) model$theta)
registerS3method("get_vcov", "censored", function(model, ...) model$vcov)
registerS3method("set_coef", "censored", function(model, coefs, ...) {
  model$theta <- coefs
  model
})
registerS3method("get_predict", "censored", function(model, newdata, ...) {
  mu <- drop(model.matrix(terms, newdata, xlev = fit$xlevels) %*% head(model$theta, -1))
  sigma <- exp(tail(model$theta, 1))
  data.frame(rowid = seq_along(mu), estimate = mu * pnorm(mu / sigma) + sigma * dnorm(mu / sigma))
})
tobit$formula <- update(terms, hours ~ .)
tobit$call <- call("censored", formula = tobit$formula, data = quote(mroz))

# polr stops early and differences its Hessian coarsely, so Newton's method finishes its search.
ordered_terms <- ~ city * education + age + log(fincome) + experience + I(experience^2)
ordered <- MASS::polr(update(ordered_terms, young ~ .), mroz, method = "probit", Hess = TRUE)
w <- model.matrix(ordered_terms, mroz)[, -1]
log_lik <- function(theta) {
  eta <- drop(w %*% head(theta, -2))
  cuts <- c(-Inf, tail(theta, 2), Inf)
  level <- as.integer(mroz$young)
  sum(log(pnorm(cuts[level + 1] - eta) - pnorm(cuts[level] - eta)))
}
theta <- c(coef(ordered), ordered$zeta)
for (step in 1:3) {
  hessian <- numDeriv::hessian(log_lik, theta)
  theta <- theta - solve(hessian, numDeriv::grad(log_lik, theta))
}
ordered$coefficients[] <- head(theta, -2)
ordered$zeta[] <- tail(theta, 2)
ordered_vcov <- solve(-hessian)
dimnames(ordered_vcov) <- dimnames(vcov(ordered))

models <- list(
  probit = list(model = probit, vcov = probit_vcov, outcome = "prob(lfp=1)"),
  tobit = list(model = tobit, vcov = tobit$vcov, outcome = "mean(hours)"),
  ordered = list(model = ordered, vcov = ordered_vcov, outcome = "prob(young=%s)")
)

# Each case lists its averages for one outcome in the order that Ogive does.
cases <- function(name) {
  m <- models[[name]]
  margins <- function(..., newdata = mroz) {
    marginaleffects::avg_predictions(m$model, vcov = m$vcov, newdata = newdata, ...)
  }
  effects <- function(..., newdata = mroz, eps = 1e-3) {
    marginaleffects::avg_slopes(m$model, vcov = m$vcov, newdata = newdata, eps = eps, ...)
  }
  per <- function(...) c(if (name == "ordered") "group", ...)
  at <- function(...) marginaleffects::datagrid(newdata = mroz, ..., grid_type = "counterfactual")
  combined <- function(weights) if (name == "ordered") diag(3) %x% weights else matrix(weights)
  list(
    slope = effects(variables = "age"),
    change = effects(variables = "city"),
    slope_at = effects(variables = "experience", newdata = at(age = c(35, 40, 45)), by = per("age")),
    slope_at_own = effects(variables = "age", newdata = at(age = c(35, 45)), by = per("age")),
    slope_by = effects(variables = "education", by = per("city")),
    slope_if = effects(variables = "education", newdata = mroz[mroz$age < 40 & mroz$city == "yes", ]),
    slope_at_statistics = effects(
      variables = "education", newdata = transform(mroz, age = mean(mroz$age), fincome = median(mroz$fincome))
    ),
    margin = margins(),
    margin_grid = margins(newdata = at(city = levels(mroz$city), education = c(10, 16)), by = per("city", "education")),
    margin_by = margins(by = per("city")),
    margin_contrast_at = margins(newdata = at(age = c(35, 45)), by = per("age"), hypothesis = combined(c(-1, 1))),
    margin_contrast_by = margins(by = per("city"), hypothesis = combined(c(-1, 1))),
    slope_contrast_by = effects(variables = "education", by = per("city"), hypothesis = combined(c(-1, 1))),
    double_contrast = margins(
      newdata = at(city = levels(mroz$city), education = c(10, 16)), by = per("city", "education"),
      hypothesis = combined(c(1, -1, -1, 1))
    ),
    eyex = effects(variables = "education", slope = "eyex"),
    # polr takes the last level's probability from 1, and its rounding in the tail would spoil a shorter step.
    eydx = effects(variables = "age", slope = "eydx", eps = 0.02),
    dyex = effects(variables = "experience", slope = "dyex")
  )
}

expected <- do.call(rbind, lapply(names(models), function(name) {
  results <- cases(name)
  do.call(rbind, lapply(names(results), function(case) {
    result <- as.data.frame(results[[case]])
    outcome <- models[[name]]$outcome
    if (name == "ordered") {
      outcome <- sprintf(outcome, if ("group" %in% names(result)) as.character(result$group) else 0:2)
    }
    numbers <- signif(result[c("estimate", "std.error", "conf.low", "conf.high")], 9)
    data.frame(model = name, case = case, outcome = outcome, numbers)
  }))
}))
write.csv(expected, "workflow/src/test/resources/io/ogive/workflow/margins.csv", row.names = FALSE, quote = FALSE)
