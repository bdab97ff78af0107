# Writes answers.tsv: what R, posterior and loo say of data that stat_test.go
# rebuilds from the same recurrence. Run here with: Rscript answers.R
uniforms <- function(n, x = 1) vapply(seq_len(n), function(i) (x <<- (48271 * x) %% 2147483647) / 2147483647, 0)
chains <- function(n, count, phi, apart, digits) {
  z <- matrix(qnorm(uniforms(n * count)), n)
  round(apply(z, 2, stats::filter, phi, "recursive") + rep(apart * seq_len(count), each = n), digits)
}
say <- function(name, ...) cat(name, sprintf("%.12g", c(...)), "\n", sep = "\t")
sink("answers.tsv")
for (n in c(1, 10, 99, 100, 3000)) for (power in c(1, 1.2)) {
  test <- ks.test(uniforms(n)^power, "punif")
  say("ks", n, power, test$statistic, test$p.value)
}
for (case in list(c(1000, 1, 0.5, 0, 9), c(501, 4, 0.9, 0, 9), c(400, 3, 0.3, 0.5, 9), c(2000, 2, 0.8, 0, 0),
                  c(6000, 1, 0.999, 0, 9), c(300, 2, -0.6, 0, 9), c(14, 2, 0, 0, 9))) {
  x <- do.call(chains, as.list(case))
  say("chains", case, posterior::rhat(x), posterior::ess_bulk(x), posterior::ess_tail(x), posterior::mcse_mean(x),
      acf(x[, 1], 3, plot = FALSE)$acf[4])
}
for (n in c(100, 5000)) for (k in c(0.2, 0.9))
  say("pareto", n, k, suppressWarnings(loo::psis(-k * log(uniforms(n)), r_eff = 1))$diagnostics$pareto_k)
