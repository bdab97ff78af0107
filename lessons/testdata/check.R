# Writes check.tsv: samples, and what R says of them. Run it from this folder.
suppressMessages({library(posterior); library(tseries)})
set.seed(4)
row <- function(law, x, answers) cat(law, paste(names(answers), format(answers, digits = 10), collapse = " "), paste(x, collapse = " "), sep = "\t", fill = 1e9)
basics <- function(x) {
  kept <- x[x != median(x)]
  c(mean = mean(x), variance = var(x), runs_p = runs.test(factor(kept > median(x)))$p.value)
}
sink("check.tsv")
for (n in c(40, 400)) {
  x <- signif(rgamma(n, 3, 2), 8)
  row("gamma(3,2)", x, c(basics(x), ks_p = ks.test(x, "pgamma", 3, 2)$p.value))
  x <- signif(rnorm(n, 5, 2), 8)
  row("normal(5,2)", x, c(basics(x), ks_p = ks.test(x, "pnorm", 5, 2)$p.value, shapiro_p = shapiro.test(x)$p.value))
}
x <- round(runif(300), 2)
row("uniform(0,1)", x, c(basics(x), ks_p = suppressWarnings(ks.test(x, "punif")$p.value)))
x <- rbinom(200, 3, 0.5)
row("binomial(3,0.5)", x, c(basics(x), chi2_p = chisq.test(tabulate(x + 1, 4), p = dbinom(0:3, 3, 0.5))$p.value))
m <- signif(replicate(3, as.numeric(arima.sim(list(ar = 0.6), 300, sd = 0.8))), 6)
row("3", m, c(mean = mean(m), variance = var(c(m)), rhat = rhat(m), ess = ess_bulk(m), ess_tail = ess_tail(m)))
sink()
