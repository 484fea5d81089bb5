# Prints the expected values of CompareTest, from R's loo 2.9.0. Run it from the project's root.
# The draws follow a formula, which the test repeats, so that both sides have the same matrix.
fair <- read.csv("examples/fair.csv")

draws <- function(means, sds, count = 400) {
  steps <- sqrt(c(2, 3, 5, 7))
  sapply(seq_along(means), function(p) means[p] + sds[p] * qnorm((seq_len(count) * steps[p]) %% 1))
}

# A Tobit censored at 0, whose last parameter is sigma. The result has a row for each draw.
log_likelihoods <- function(x, theta) {
  t(apply(theta, 1, function(draw) {
    mu <- drop(x %*% head(draw, -1))
    sigma <- tail(draw, 1)
    ifelse(fair$affairs > 0, dnorm(fair$affairs, mu, sigma, log = TRUE), pnorm(0, mu, sigma, log.p = TRUE))
  }))
}

narrow <- cbind(1, fair$rating - 4)
matrices <- list(
  narrow = log_likelihoods(narrow, draws(c(-6.2, -2.7, 8.7), c(0.6, 0.4, 0.5))),
  wide = log_likelihoods(cbind(narrow, fair$yearsmarried - 8), draws(c(-6.2, -2.4, 0.2, 8.6), c(0.6, 0.4, 0.08, 0.5))),
  vague = log_likelihoods(narrow, draws(c(-6.2, -2.7, 8.7), c(1.5, 1, 1.1)))
)

loos <- suppressWarnings(lapply(matrices, loo::loo, r_eff = 1))
waics <- suppressWarnings(lapply(matrices, loo::waic))
options(digits = 12)
for (name in names(matrices)) {
  cat("\n", name, "\n")
  print(rbind(loos[[name]]$estimates[1:2, ], waics[[name]]$estimates[1:2, ]))
  k <- loos[[name]]$diagnostics$pareto_k
  cat("largest k", max(k), "on line", which.max(k) + 1, "\n")
  cat("lines over the threshold", loo::pareto_k_ids(loos[[name]]) + 1, "\n")
  cat("rows with a variance over 0.4", sum(waics[[name]]$pointwise[, "p_waic"] > 0.4), "\n")
}
print(unclass(loo::loo_compare(loos))[, c("elpd_diff", "se_diff")])
print(unclass(loo::loo_compare(waics))[, c("elpd_diff", "se_diff")])
