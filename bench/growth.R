#!/usr/bin/env Rscript
# How ./ogive's time grows over a tenfold range of rows, columns and equations. Prints a Markdown table, and plots it.
# Usage: bench/growth.R [PLOT.png]. Needs R's data.table and jsonlite.
script <- normalizePath(sub("--file=", "", grep("--file=", commandArgs(), value = TRUE)))
launcher <- file.path(dirname(script), "..", "ogive")
csv <- tempfile(fileext = ".csv")
set.seed(3)

seconds <- function(frame, verb, words) {
  data.table::fwrite(round(frame, 4), csv)
  printed <- system2(launcher, shQuote(c(verb, csv, words, "--threads", 1, "--json")), stdout = TRUE, stderr = FALSE)
  jsonlite::fromJSON(paste(printed, collapse = ""))$seconds$fit
}
tobit <- function(rows, columns) {
  x <- matrix(rnorm(rows * (columns - 1)), rows)
  seconds(data.frame(y = pmax(x[, 1] + rnorm(rows), 0), x), "fit", "tobit(y, lower=0) ~ .")
}
probits <- function(equations, rows = 20000) {
  x <- rnorm(rows)
  y <- 1 * (x / 2 + rnorm(rows) + matrix(rnorm(rows * equations), rows) > 0)
  seconds(data.frame(y = y, x), "sample",
          c(sprintf("probit(y.%d) ~ x", seq_len(equations)), "--sampler", "gibbs",
            "--chains", 1, "--warmup", 50, "--draws", 150))
}

series <- list(
  list(title = "Tobit, 10 columns", unit = "rows", sizes = c(5e5, 1.5e6, 5e6), time = function(size) tobit(size, 10)),
  list(title = "Tobit, 500,000 rows", unit = "columns", sizes = c(10, 30, 100), time = function(size) tobit(5e5, size)),
  list(title = "Probits, 200 sweeps of 20,000 rows", unit = "equations", sizes = c(2, 6, 20), time = probits)
)

invisible(system2(launcher, "--version", stdout = FALSE, stderr = FALSE))
png(c(commandArgs(TRUE), tempfile())[1], width = 900, height = 290, pointsize = 16)
par(mfrow = c(1, 3), mar = c(4.2, 4.2, 2.5, 1.5), las = 1)
cat("| Job | Grows in | Sizes | Fit (s) |\n| --- | --- | --- | --- |\n")
for (one in series) {
  times <- sapply(one$sizes, one$time)
  labels <- format(one$sizes, big.mark = ",", scientific = FALSE, trim = TRUE)
  cat("|", one$title, "|", one$unit, "|", paste(labels, collapse = "; "), "|",
      paste(sprintf("%.2f", times), collapse = "; "), "|\n")
  plot(one$sizes, times, type = "b", pch = 19, col = "#0072b2", ylim = c(0, max(times)), xaxt = "n", bty = "l",
       xlab = one$unit, ylab = "seconds", main = one$title, cex.main = 1)
  axis(1, one$sizes, labels)
}
invisible(dev.off())
