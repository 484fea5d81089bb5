#!/usr/bin/env Rscript
# Effective draws per second of ./ogive beside MCMCpack, bayesm and MNP, on one thread and one chain each, as Markdown.
# Usage: bench/samplers.R [ROWS]. Needs those packages and posterior, data.table and jsonlite.
Sys.unsetenv(c("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE"))
script <- sub("--file=", "", grep("--file=", commandArgs(), value = TRUE))
launcher <- file.path(dirname(normalizePath(script)), "..", "ogive")
n <- as.numeric(c(commandArgs(TRUE), 20000)[1])
warmup <- 200
draws <- 1000
file <- tempfile(fileext = ".csv")
set.seed(1)

# The slowest parameter sets the pace. Each time has the sampler's set-up and warm-up, but not the reading of the file.
rate <- function(size, seconds) sprintf("%.3g (%.0f in %.1f s)", size / seconds, size, seconds)
peer <- function(name, code) {
  seconds <- system.time(capture.output(suppressWarnings(suppressMessages(kept <- as.matrix(code)))))[["elapsed"]]
  kept <- kept[, apply(kept, 2, sd) > 0, drop = FALSE]
  paste0(name, " ", rate(min(suppressWarnings(apply(kept, 2, posterior::ess_bulk))), seconds))
}
ogive <- function(equations, sampler) {
  arguments <- c("sample", file, equations, "--sampler", sampler, "--chains", 1, "--warmup", warmup, "--draws", draws,
                 "--threads", 1, "--json")
  printed <- system2(launcher, shQuote(arguments), stdout = TRUE, stderr = FALSE)
  result <- jsonlite::fromJSON(paste(printed, collapse = ""))
  rate(min(result$parameters$ess), result$seconds$fit)
}
report <- function(name, data, equations, ...) {
  data.table::fwrite(data, file)
  cat("|", name, "|", ogive(equations, "auto"), "|", ogive(equations, "gibbs"), "|",
      paste(c(...), collapse = "; "), "|\n")
}
after_warmup <- function(all) all[-seq_len(warmup), , drop = FALSE]
normals <- function(columns, prefix) {
  matrix(rnorm(n * columns), n, dimnames = list(NULL, paste0(prefix, seq_len(columns))))
}

cat("| Model | `auto` | `gibbs` | Peers |\n| --- | --- | --- | --- |\n")
x <- normals(4, "x")
latent <- drop(x %*% c(-.4, -.2, .2, .4)) + rnorm(n)
terms <- "~ x1 + x2 + x3 + x4"
plan <- list(R = warmup + draws, nprint = 0)

for (case in list(list("probit", 0), list("probit, 1% ones", quantile(latent, .99)))) {
  d <- data.frame(y = +(latent > case[[2]]), x)
  report(case[[1]], d, paste("probit(y)", terms),
         peer("MCMCpack", MCMCpack::MCMCprobit(y ~ ., d, burnin = warmup, mcmc = draws)),
         peer("bayesm", after_warmup(bayesm::rbprobitGibbs(list(y = d$y, X = cbind(1, x)), Mcmc = plan)$betadraw)))
}

d <- data.frame(y = pmax(latent, 0), x)
report("Tobit", d, paste("tobit(y, lower=0)", terms),
       peer("MCMCpack", MCMCpack::MCMCtobit(y ~ ., d, burnin = warmup, mcmc = draws)))

d <- data.frame(y = 1 + findInterval(latent, c(-1, -.3, .3, 1)), x)
report("ordered, 5 levels", d, paste("ordered(y)", terms),
       peer("MCMCpack", MCMCpack::MCMCoprobit(y ~ ., d, burnin = warmup, mcmc = draws, tune = 1.2 / sqrt(n))))

y <- +(.5 * x + sqrt(.5) * (rnorm(n) + normals(4, "e")) > 0)
colnames(y) <- paste0("y", 1:4)
stacked <- matrix(0, 4 * n, 8)
for (j in 1:4) stacked[seq(j, 4 * n, 4), 2 * j - 1:0] <- cbind(1, x[, j])
identified <- function(out) {
  t(sapply(seq_len(nrow(out$betadraw)), function(r) {
    covariance <- matrix(out$sigmadraw[r, ], 4)
    c(out$betadraw[r, ] / rep(sqrt(diag(covariance)), each = 2), cov2cor(covariance)[upper.tri(covariance)])
  }))
}
report("multivariate probit, 4 equations", data.frame(y, x), sprintf("probit(y%d) ~ x%d", 1:4, 1:4),
       peer("bayesm", after_warmup(identified(bayesm::rmvpGibbs(list(y = c(t(y)), X = stacked, p = 4), Mcmc = plan)))))

cost <- normals(3, "cost")
choice <- max.col(-.7 * cost + normals(3, "e"))
long <- data.frame(id = rep(seq_len(n), 3), alt = rep(c("a", "b", "c"), each = n), cost = c(cost),
                   chosen = +(rep(1:3, each = n) == choice))
wide <- data.frame(choice = factor(c("a", "b", "c")[choice]), cost)
report("multinomial probit, 3 alternatives", long, "multinomial(chosen, id=id, alt=alt) ~ cost",
       peer("MNP", MNP::mnp(choice ~ 1, wide, choiceX = list(a = cost1, b = cost2, c = cost3), cXnames = "cost",
                            n.draws = warmup + draws, burnin = warmup, trace = FALSE)$param))
