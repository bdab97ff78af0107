# The six core lessons at their defaults, in vectorised R; Metropolis must be a loop.
# Usage: Rscript peer.R LESSON SECONDS. Prints nanoseconds a trial, then the estimate.
arguments <- commandArgs(TRUE)
size <- 16000
n <- 0
sums <- numeric(4)
bins <- numeric(1026)

record <- function(x, lo = NA, hi = NA) {
  d <- x - x[1]
  dd <- d * d
  n <<- n + length(x)
  sums <<- sums + c(sum(x), sum(dd), sum(dd * d), sum(dd * dd))
  if (!is.na(lo)) bins <<- bins + tabulate(pmin(pmax((x - lo) * (1024 / (hi - lo)) + 2, 1), 1026), 1026)
  sums[1] / n
}

state <- 3
proposed <- 0
lessons <- list(
  buffon = function() {
    hits <- as.numeric(runif(size) <= sin(pi * runif(size)))
    tabulate(.colSums(hits, 100, size / 100) + 1, 101)
    2 / record(hits)
  },
  inversion = function() record(-log(1 - runif(size)), 0, 6),
  `box-muller` = function() {
    radius <- sqrt(-2 * log(runif(size)))
    angle <- 2 * pi * runif(size)
    x <- radius * cos(angle)
    y <- radius * sin(angle)
    sum(x * y)
    record(x, -3.3, 3.3)
    record(y, -3.3, 3.3)
  },
  rejection = function() {
    x <- runif(size)
    record(x[runif(size) <= 6.75 * x * (1 - x)^2], 0, 1)
    proposed <<- proposed + size
    n / proposed
  },
  importance = function() {
    e <- rexp(size)
    x <- 2.6 + e
    w <- exp(e - x * x / 2 - log(2 * pi) / 2)
    c(sum(w), sum(w * w), max(w), sum(rnorm(size) > 2.6))
    record(w * (x > 2.6))
  },
  metropolis = function() {
    steps <- runif(size, -1, 1)
    log_u <- log(runif(size))
    log_f <- function(x) -x * x / 2
    chain <- numeric(size)
    x <- state
    height <- log_f(x)
    for (i in seq_len(size)) {
      y <- x + steps[i]
      height_y <- log_f(y)
      if (log_u[i] <= height_y - height) {
        x <- y
        height <- height_y
      }
      chain[i] <- x
    }
    state <<- x
    record(chain, -3.3, 3.3)
  }
)

set.seed(1)
block <- lessons[[arguments[1]]]
for (warm in 1:3) block()
count <- 0
began <- Sys.time()
elapsed <- function() as.numeric(Sys.time() - began, units = "secs")
while (elapsed() < as.numeric(arguments[2])) {
  estimate <- block()
  count <- count + size
}
cat(1e9 * elapsed() / count, estimate, "\n")
