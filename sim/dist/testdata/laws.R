# Writes laws.tsv: R's quantiles and log densities. Run here with: Rscript laws.R
u <- c(1e-9, 0.001, 0.2, 0.51, 0.93, 0.99999)
row <- function(text, family, ..., scale = 1, shift = 0) {
  z <- get(paste0("q", family))(if (scale > 0) u else 1 - u, ...)
  density <- get(paste0("d", family))(z, ..., log = TRUE) - log(abs(scale))
  cat(sprintf("%s\t%.17g\t%.17g\t%.17g\n", text, u, shift + scale * z, density), sep = "")
}
sink("laws.tsv")
row("uniform(-1,3)", "unif", -1, 3); row("normal(10,3)", "norm", 10, 3); row("exponential(4)", "exp", 4)
row("gamma(3,2)", "gamma", 3, 2); row("gamma(0.2,1)", "gamma", 0.2, 1); row("gamma(1e6,1)", "gamma", 1e6, 1)
row("beta(2,3)", "beta", 2, 3); row("beta(0.5,0.5)", "beta", 0.5, 0.5); row("beta(3e5,1e6)", "beta", 3e5, 1e6)
row("t(3)", "t", 3); row("t(0.5)", "t", 0.5); row("t(1e6)", "t", 1e6); row("chisq(5)", "chisq", 5)
row("cauchy(1,2)", "cauchy", 1, 2); row("lognormal(1,0.5)", "lnorm", 1, 0.5); row("weibull(1.5,2)", "weibull", 1.5, 2)
row("2.6+exponential(1)", "exp", 1, shift = 2.6); row("1-2*gamma(2,1)", "gamma", 2, 1, scale = -2, shift = 1)
row("bernoulli(0.3)", "binom", 1, 0.3); row("binomial(100,0.2)", "binom", 100, 0.2); row("poisson(2)", "pois", 2)
row("poisson(1e6)", "pois", 1e6); row("geometric(0.15)", "geom", 0.15)
row("x^2*exp(-2x)*(x>0)", "gamma", 3, 2); row("exp(-1000-(x-1e6)^2/2)", "norm", 1e6, 1); row("(1+x^2/3)^-2", "t", 3)
row("1/sqrt(x(1-x))", "beta", 0.5, 0.5); row("mix(1,normal(0,1),3,normal(0,1))", "norm", 0, 1)
