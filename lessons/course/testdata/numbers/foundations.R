# The answers to the number exercises of the foundations lessons.
# Rscript foundations.R > foundations.tsv
row <- function(id, value) cat(sprintf("%s\t%.10g\n", id, value))
area <- function(f, lo, hi) integrate(f, lo, hi, rel.tol = 1e-10)$value
root <- function(f) uniroot(f, c(1, 1e7), tol = 1e-8)$root

row("darts-count", mean(rep(c(diff(c(-2, 2))^2, 0), c(550, 1450))))

# Each further dimension slices the ball into balls of the dimension before.
ball <- prod(sapply(0:5, function(d) area(function(x) (1 - x^2)^(d / 2), -1, 1)))
row("darts-budget", root(function(n) sqrt(ball * (2^6 - ball) / n) / ball - 0.01))

row("generators-by-hand", Reduce(function(x, i) (13 * x + 5) %% 32, 1:3, 4) / 32)

tosses <- as.matrix(expand.grid(rep(list(0:1), 10)))
heads <- rowSums(tosses)
row("generators-bent-coin", sum((0.6^heads * 0.4^(10 - heads))[tosses %*% 2^-(1:10) < 5 / 8]))

row("galton-paths", mean(rowSums(expand.grid(rep(list(0:1), 6))) == 2))

row("limits-guarantee", min(which(mean((1:6 - 3.5)^2) / (1:10000 * 0.1^2) <= 0.05)))

x <- 10 + c(-2, -2, -2, -2, 0, 2, 2, 2, 2)
row("intervals-by-hand", diff(t.test(x)$conf.int) / 2)

q <- 0:10 / 10
row("intervals-wald", sum(dbinom(0:10, 10, 0.2)[abs(q - 0.2) <= 1.96 * sqrt(q * (1 - q) / 10)]))

row("testing-gap", ks.test(c(0.62, 0.15, 0.90, 0.55, 0.80), "punif")$statistic)

# For each ball that could come first: whether it is red, and the chance of a red after it.
urn <- function(white, red, add_white, add_red) {
  first <- rep(c(FALSE, TRUE), c(white, red))
  list(first = first, second = sapply(first, function(b) mean(c(first, rep(b, if (b) add_red else add_white)))))
}
row("urn-second", mean(urn(3, 2, 1, 3)$second))

u <- urn(9, 1, 2, 2)
q <- weighted.mean(u$first, u$second)
row("urn-budget", root(function(n) sqrt(q * (1 - q) / (n * mean(u$second))) - 0.01))

row("integration-by-hand", sum(c(1.5, 2, 3, 3.5)^2 * diff(seq(1, 4, length.out = 5))))

total <- area(function(x) x^2, 0, 1)
darts <- area(function(x) x^2 * (1 - total)^2 + (1 - x^2) * total^2, 0, 1)
row("integration-darts", darts / area(function(x) (x^2 - total)^2, 0, 1))
