# The number exercises of the six core lessons, each by another route than its solution.
# Rscript core.R > core.tsv
row <- function(id, value) cat(sprintf("%s\t%.10g\n", id, value))
area <- function(f, lo, hi) integrate(f, lo, hi, rel.tol = 1e-10)$value
root <- function(f, lo, hi) uniroot(f, c(lo, hi), tol = 1e-12)$root
top <- function(f, lo, hi) optimise(f, c(lo, hi), maximum = TRUE, tol = 1e-10)$objective

# The chance of a hit, averaged over the distance d to the nearest line and not over the angle.
hit <- function(rho) area(function(d) 2 * (1 - 2 * asin(2 * d / rho) / pi), 0, min(rho, 1) / 2)
row("buffon-chance", hit(1))
row("buffon-estimate", pi * hit(3 / 4) / 0.47)
# The exact variance of 2n/C at a large n, with no delta method.
n <- 2e5
count <- 1:n
chance <- dbinom(count, n, hit(1))
estimate <- 2 * n / count
row("buffon-how-many", n * sum(chance * (estimate - sum(chance * estimate))^2) * (1.96 / 0.01)^2)
row("buffon-long-chance", hit(2))

row("inversion-table", which(cumsum(c(0.2, 0.5, 0.1, 0.2)) >= 0.75)[1] - 1)
# The comparison with F(x) is made whenever X >= x.
row("inversion-search-cost", sum(ppois(0:100 - 1, 4, lower.tail = FALSE)))

radius <- function(u) sqrt(qchisq(u, 2, lower.tail = FALSE))
row("box-muller-by-hand", Re(complex(modulus = radius(0.2), argument = 2 * pi * 0.4)))
inside <- area(function(x) 2 * sqrt(1 - x^2), -1, 1) / 4
row("box-muller-polar-cost", sum(2 * (1:200) * dgeom(0:199, inside)) / 2)
row("box-muller-farthest", radius(2^-32))

row("rejection-share", 1 / top(function(x) dbeta(x, 2, 3), 0, 1))
row("rejection-dimensions", top(function(x) dnorm(x) / dnorm(x, 0, 1.1), -3, 3)^50)
accepted <- function(rate) 1 / top(function(x) dgamma(x, 3) / dexp(x, rate), 0, 50)
row("rejection-best-rate", top(accepted, 0.05, 0.9))

p <- 0.00466
row("importance-plain-cost", root(function(n) sqrt(p * (1 - p) / n) / p - 0.1, 1, 1e6))
logs <- c(-1000, -1001, -1002)
row("importance-log-weights", weighted.mean(c(1, 2, 4), exp(logs - mean(logs))))
w <- c(rep(1, 99), 101)
row("importance-ess", length(w) / (1 + mean((w / mean(w) - 1)^2)))
p <- pexp(5, lower.tail = FALSE)
spread <- p^2 * pexp(5, 0.2) + area(function(x) (dexp(x) / dexp(x, 0.2) - p)^2 * dexp(x, 0.2), 5, 300)
row("importance-gain", p * (1 - p) / spread)

row("metropolis-downhill", dnorm(1.5) / dnorm(0.5))
# From the exact variance of the mean of 10,000 steps.
n <- 10000
lag <- 1:(n - 1)
row("metropolis-correlated", n^2 / (n + 2 * sum((n - lag) * 0.9^lag)))
