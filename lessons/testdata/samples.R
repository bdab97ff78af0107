# Writes samples.tsv: long-run values of the lessons limits, intervals and testing,
# from R's laws (with an error of 0) or by simulating R's own tests.
# Run here with: Rscript samples.R
set.seed(1)
say <- function(arguments, result, value, se = 0) cat(arguments, result, sprintf("%.12g", value), sprintf("%.3g\n", se), sep = "\t")
share <- function(arguments, p) {
  rejected <- mean(replicate(40000, p()) <= 0.05)
  say(arguments, "rejected", rejected, sqrt(rejected * (1 - rejected) / 40000))
}
runs <- function(x) tseries::runs.test(factor(x > median(x)))$p.value
invisible(loadNamespace("tseries"))
sink("samples.tsv")
say("limits", "inside", diff(pgamma(c(0.6, 1.4), 30, 30)))
say("limits source=bernoulli(0.5) size=100 epsilon=0.1", "inside", sum(dbinom(40:60, 100, 0.5)))
say("limits source=poisson(2) size=10 epsilon=0.3", "inside", sum(dpois(17:23, 20)))
say("limits source=binomial(4,0.25) size=5 epsilon=0.2", "inside", sum(dbinom(4:6, 20, 0.25)))
say("limits source=chisq(3) size=10 epsilon=1", "inside", diff(pchisq(c(20, 40), 30)))
say("limits source=cauchy(5,2) size=50 epsilon=1", "inside", diff(pcauchy(c(4, 6), 5, 2)))
say("limits source=normal(1e9,1) size=4 epsilon=1", "inside", diff(pnorm(c(-2, 2))))
say("intervals", "coverage", 2 * pt(qnorm(0.975), 29) - 1)
say("intervals size=3 method=t level=0.8", "width", 2 * qt(0.9, 2) / sqrt(3) * integrate(function(v) sqrt(v / 2) * dchisq(v, 2), 0, Inf, rel.tol = 1e-10)$value)
say("intervals size=4 method=chebyshev level=0.75", "coverage", 2 * pnorm(2) - 1)
wilson <- sapply(0:20, function(k) suppressWarnings(prop.test(k, 20, correct = FALSE))$conf.int)
say("intervals source=bernoulli(0.1) size=20 method=wilson", "coverage", sum(dbinom(0:20, 20, 0.1)[wilson[1, ] <= 0.1 & 0.1 <= wilson[2, ]]))
say("intervals source=bernoulli(0.1) size=20 method=wilson", "width", sum(dbinom(0:20, 20, 0.1) * (wilson[2, ] - wilson[1, ])))
low <- mean(replicate(40000, t.test(rlnorm(10))$conf.int[2] < exp(0.5)))
say("intervals source=lognormal(0,1) size=10 method=t", "too_low", low, sqrt(low * (1 - low) / 40000))
share("testing source=normal(0.7,1) null=normal(0,1)", function() ks.test(rnorm(20, 0.7), "pnorm")$p.value)
share("testing source=t(3) null=normal(0,1)", function() ks.test(rt(20, 3), "pnorm")$p.value)
share("testing size=100", function() ks.test(rnorm(100), "pnorm")$p.value)
share("testing source=exponential(1) test=shapiro", function() shapiro.test(rexp(20))$p.value)
share("testing test=runs size=12", function() runs(rnorm(12)))
share("testing test=runs size=40 rho=0.7", function() runs(as.vector(arima.sim(list(ar = 0.7), 40))))
share("testing source=table(1,1,2) null=table(1,1,1) size=30", function() chisq.test(rmultinom(1, 30, c(1, 1, 2))[, 1])$p.value)
share("testing test=chisq size=30 fit=yes", function() {
  counts <- tabulate(findInterval(scale(rnorm(30)), qnorm(0:6 / 6)), 6)
  pchisq(sum((counts - 5)^2 / 5), 3, lower.tail = FALSE)
})
