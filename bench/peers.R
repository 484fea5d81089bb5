#!/usr/bin/env Rscript
# Times ./ogive beside other free packages on the same simulated file, one thread each, and prints a Markdown table.
# Usage: bench/peers.R [JOB...]. Needs R's survival, ordinal, flexmix, bayesm, MCMCpack, MNP, lavaan, posterior,
# data.table and jsonlite, and a Python with statsmodels, which PYTHON may name. The job with fixest runs it
# in the R that CONDA_RSCRIPT names, if that is set.
script <- normalizePath(sub("--file=", "", grep("--file=", commandArgs(), value = TRUE)))
if (Sys.getenv("OPENBLAS_NUM_THREADS") != "1") {
  # R's BLAS has already started its threads.
  Sys.setenv(OPENBLAS_NUM_THREADS = 1)
  Sys.unsetenv(c("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE"))
  quit(status = system2("Rscript", shQuote(c(script, commandArgs(TRUE)))))
}
data.table::setDTthreads(1)
launcher <- file.path(dirname(script), "..", "ogive")
csv <- tempfile(fileext = ".csv")
right <- paste("~", paste0("x", 1:9, collapse = " + "))
formula_of <- function(left) as.formula(paste(left, right))

# Nine standard normal regressors, and what `show` leaves of the latent variable.
simulate <- function(rows, show) {
  set.seed(2)
  x <- matrix(rnorm(9 * rows), rows, dimnames = list(NULL, paste0("x", 1:9)))
  write_out(data.frame(y = show(c(x %*% (-4:4 / 10)) + rnorm(rows)), x))
}
write_out <- function(frame) {
  data.table::fwrite(round(frame, 6), csv)
  data.table::fread(csv, data.table = FALSE)
}
timed <- function(code) {
  began <- Sys.time()
  capture.output(value <- suppressWarnings(code))
  list(seconds = as.numeric(Sys.time() - began, units = "secs"), value = value)
}
# The median of three new processes.
ogive <- function(verb, words, measure) {
  median(replicate(3, {
    run <- timed(system2(launcher, shQuote(c(verb, csv, words, "--threads", 1, "--json")),
                         stdout = TRUE, stderr = FALSE))
    measure(jsonlite::fromJSON(paste(run$value, collapse = "")), run$seconds)
  }))
}

fits <- function(name, peer, words, whole_process = FALSE) {
  list(name, peer$seconds, ogive("fit", words, function(fit, wall) {
    stopifnot(abs(fit$logLik - peer$value) < 0.5)
    if (whole_process) wall else fit$seconds$fit
  }))
}
# A peer's sweep is the slope between a short and a long run. Ogive's includes its share of the set-up.
sweeps <- function(name, run, words, chains = 1, short = 10, long = 50, scale = 1) {
  slope <- scale * (timed(run(long))$seconds - timed(run(short))$seconds) / (long - short)
  each <- if (chains == 1) 1000 else 500
  options <- c("--sampler", "gibbs", "--chains", chains, "--warmup", each / 5, "--draws", 4 * each / 5)
  list(name, slope,
       ogive("sample", c(words, options), function(posterior, wall) posterior$seconds$fit / (chains * each)))
}
# Seconds for 1,000 effective draws of the slowest parameter, from a default run. These peers mix alike at any size, so
# they get a hundredth of the rows, and their time is scaled up.
posteriors <- function(name, show, run, words) {
  d <- head(simulate(1e6, show), 1e4)
  peer <- timed(run(d))
  list(name, 1e5 * peer$seconds / min(apply(peer$value, 2, posterior::ess_bulk)),
       ogive("sample", words, function(posterior, wall) 1000 * posterior$seconds$fit / min(posterior$parameters$ess)))
}
survreg <- function(d) {
  survival::survreg(formula_of("survival::Surv(y, y > 0, type = 'left')"), d, dist = "gaussian")$loglik[2]
}
at_zero <- function(latent) pmax(latent, 0)
sign_of <- function(latent) as.integer(latent > 0)
tobit <- paste("tobit(y, lower=0)", right)
probit <- paste("probit(y)", right)
bayesm_probit <- function(d) {
  data <- list(y = d$y, X = model.matrix(formula_of("y"), d))
  function(n) bayesm::rbprobitGibbs(data, Mcmc = list(R = n, nprint = 0))$betadraw
}
mcmcpack_tobit <- function(d) {
  force(d)
  function(n) MCMCpack::MCMCtobit(formula_of("y"), d, burnin = 0, mcmc = n, beta.start = 0)
}
gibbs_probit <- function(chains) {
  run <- bayesm_probit(simulate(1e6, sign_of))
  sweeps("bayesm::rbprobitGibbs", run, probit, chains)
}
# MCMCtobit is much slower a row on large data, so it is timed on a tenth of the rows.
gibbs_tobit <- function(chains) {
  run <- mcmcpack_tobit(head(simulate(1e6, at_zero), 1e5))
  sweeps("MCMCpack::MCMCtobit", run, tobit, chains, long = 500, scale = 10)
}
# So many responses with one regressor, whose errors have correlations of 0.4.
items <- function(rows, count, show) {
  set.seed(2)
  x <- rnorm(rows)
  y <- show(x / 2 + sqrt(0.4) * rnorm(rows) + sqrt(0.6) * matrix(rnorm(rows * count), rows))
  write_out(data.frame(y = matrix(y, rows), x = x))
}
# Seconds for 1,000 effective draws of the slowest parameter, where the peer has all the rows.
mixing <- function(name, peer, words) {
  list(name, 1000 * peer$seconds / min(apply(peer$value, 2, posterior::ess_bulk)),
       ogive("sample", words, function(posterior, wall) 1000 * posterior$seconds$fit / min(posterior$parameters$ess)))
}
# Writes a row for each case and brand.
brands <- function(choice, prices) {
  write_out(data.frame(case = c(row(prices)), brand = c(col(prices)), chosen = c(1 * (choice == col(prices))),
                       price = c(prices)))
}
by_brand <- "multinomial(chosen, id=case, alt=brand) ~ price"

# Runs code with the file as `d` in a new R, which may have other packages than this one. It prints two numbers.
in_other_r <- function(code) {
  words <- c("-e", paste("d <- data.table::fread(commandArgs(TRUE));", code), csv)
  printed <- system2(Sys.getenv("CONDA_RSCRIPT", "Rscript"), shQuote(words), stdout = TRUE,
                     env = "env -u R_HOME -u R_LIBS_SITE -u LD_LIBRARY_PATH")
  setNames(as.list(as.numeric(tail(printed, 2))), c("seconds", "value"))
}

jobs <- list(
  `absorbed-probit` = function() {
    set.seed(2)
    x <- matrix(rnorm(4e6), 1e6, dimnames = list(NULL, paste0("x", 1:4)))
    a <- sample(5e4, 1e6, TRUE)
    b <- sample(200, 1e6, TRUE)
    latent <- c(x %*% c(-0.4, -0.2, 0.2, 0.4)) + rnorm(5e4)[a] + rnorm(200, sd = 0.5)[b] + rnorm(1e6)
    write_out(data.frame(y = sign_of(latent), x, a, b))
    peer <- in_other_r(paste(
      "library(fixest);",
      "took <- system.time(m <- feglm(y ~ x1 + x2 + x3 + x4 | a + b, d, 'probit', nthreads = 1, notes = FALSE));",
      "writeLines(format(c(took[[3]], logLik(m)), digits = 12))"
    ))
    fits("fixest::feglm", peer, "probit(y) ~ x1 + x2 + x3 + x4 + absorb(a + b)")
  },
  tobit = function() {
    d <- simulate(1e6, at_zero)
    fits("survival::survreg", timed(survreg(d)), tobit)
  },
  `tobit-from-file` = function() {
    simulate(1e6, at_zero)
    fits("fread and survreg", timed(survreg(data.table::fread(csv))), tobit, whole_process = TRUE)
  },
  probit = function() {
    simulate(1e6, sign_of)
    python <- c("import sys, time, pandas, statsmodels.api as sm", "d = pandas.read_csv(sys.argv[1])",
                "y, x = d.pop('y').to_numpy(), sm.add_constant(d.to_numpy())", "began = time.perf_counter()",
                "fit = sm.Probit(y, x).fit(disp=False)", "fit.bse", "print(time.perf_counter() - began, fit.llf)")
    said <- scan(text = system2(Sys.getenv("PYTHON", "python3"), shQuote(c("-c", paste(python, collapse = "\n"), csv)),
                                stdout = TRUE), quiet = TRUE)
    if (length(said) != 2) stop("statsmodels did not run; set PYTHON to a Python that has it and pandas", call. = FALSE)
    fits("statsmodels", list(seconds = said[1], value = said[2]), probit)
  },
  ordered = function() {
    d <- simulate(1e6, function(latent) cut(latent, c(-Inf, -1, -0.3, 0.3, 1, Inf), labels = FALSE))
    fits("ordinal::clm", timed(ordinal::clm(formula_of("factor(y)"), data = d, link = "probit")$logLik),
         paste("ordered(y)", right))
  },
  mixture = function() {
    d <- simulate(2e5, function(latent) ifelse(rbinom(length(latent), 1, 0.4), 3 - latent, latent))
    fits("flexmix", timed(flexmix::flexmix(formula_of("y"), d, k = 2, control = list(tolerance = 1e-10))@logLik),
         c(paste("y", right), "--classes", 2))
  },
  `posterior-probit` = function() {
    posteriors("bayesm::rbprobitGibbs", sign_of, function(d) bayesm_probit(d)(4000)[-(1:50), ], probit)
  },
  `posterior-tobit` = function() {
    posteriors("MCMCpack::MCMCtobit", at_zero, function(d) mcmcpack_tobit(d)(4000)[-(1:50), ], tobit)
  },
  `gibbs-probit` = function() gibbs_probit(1),
  `gibbs-probit-chains` = function() gibbs_probit(4),
  `gibbs-tobit` = function() gibbs_tobit(1),
  `gibbs-tobit-chains` = function() gibbs_tobit(4),
  `gibbs-multivariate` = function() {
    set.seed(2)
    rows <- 1e5
    x <- matrix(rnorm(4 * rows), rows)
    y <- 1 * (x / 2 + (rnorm(rows) + rnorm(4 * rows)) / sqrt(2) > 0)
    write_out(data.frame(y = y, x = x))
    stacked <- do.call(cbind, lapply(1:4, function(j) kronecker(cbind(1, x[, j]), diag(4)[, j])))
    data <- list(y = c(t(y)), X = stacked, p = 4)
    sweeps("bayesm::rmvpGibbs", function(n) bayesm::rmvpGibbs(data, Mcmc = list(R = n, nprint = 0)),
           sprintf("probit(y.%d) ~ x.%d", 1:4, 1:4))
  },
  `wide-fit` = function() {
    d <- items(2e4, 12, function(latent) findInterval(latent, c(-1, -0.3, 0.3, 1)))
    y <- names(d)[1:12]
    peer <- timed(lavaan::sem(paste(paste(y, collapse = " + "), "~ x"), d, ordered = y, parameterization = "theta"))
    list("lavaan, two-stage", peer$seconds, ogive("fit", "ordered(cbind(y.1:y.12)) ~ x", function(fit, wall) {
      fit$seconds$fit
    }))
  },
  `wide-posterior` = function() {
    d <- items(5000, 20, sign_of)
    data <- list(y = c(t(d[1:20])), X = kronecker(cbind(1, d$x), diag(20)), p = 20)
    peer <- timed(bayesm::rmvpGibbs(data, Mcmc = list(R = 1500, nprint = 0)))
    identified <- function(draw) {
      sigma <- matrix(peer$value$sigmadraw[draw, ], 20)
      c(peer$value$betadraw[draw, ] / sqrt(diag(sigma)), cov2cor(sigma)[upper.tri(sigma)])
    }
    mixing("bayesm::rmvpGibbs", list(seconds = peer$seconds, value = t(sapply(101:1500, identified))),
           "probit(cbind(y.1:y.20)) ~ x")
  },
  detergent = function() {
    data(detergent, package = "MNP", envir = environment())
    kinds <- levels(detergent$choice)
    prices <- log(as.matrix(detergent[paste0(kinds, "Price")]))
    brands(as.integer(detergent$choice), prices)
    by_kind <- setNames(lapply(seq_along(kinds), function(k) prices[, k, drop = FALSE]), kinds)
    peer <- timed(do.call(MNP::mnp, list(choice ~ 1, choiceX = by_kind, cXnames = "price", data = detergent,
                                         n.draws = 20000, burnin = 2000, trace = FALSE))$param)
    mixing("MNP::mnp", list(seconds = peer$seconds, value = peer$value[, apply(peer$value, 2, sd) > 0]), by_brand)
  }
)

wanted <- if (length(commandArgs(TRUE))) commandArgs(TRUE) else names(jobs)
if (!all(wanted %in% names(jobs))) stop("the jobs are ", paste(names(jobs), collapse = ", "), call. = FALSE)
invisible(system2(launcher, "--version", stdout = FALSE))
invisible(lapply(c("survival", "ordinal", "flexmix", "bayesm", "MCMCpack", "MNP", "lavaan"), loadNamespace))
cat("| Job | Peer | Peer (s) | Ogive (s) | Ratio |\n| --- | --- | ---: | ---: | ---: |\n")
for (job in wanted) {
  row <- jobs[[job]]()
  cat(sprintf("| `%s` | %s | %.3g | %.3g | %.1f |\n", job, row[[1]], row[[2]], row[[3]], row[[2]] / row[[3]]))
}
