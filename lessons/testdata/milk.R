# Rscript milk.R > milk.tsv
for (s in list(c(50,7,10,8), c(50,7,4,8), c(50,0,10,1), c(1000,140,10,8), c(10,10,2,8), c(20000,9000,30,20))) {
  a <- s[2] + 1; b <- s[1] - s[2] + 1
  risk <- function(p) ppois(s[4] - 1, -log1p(-p) * s[3], lower.tail = FALSE)
  lambda <- digamma(a + b) - digamma(b)
  ends <- qbeta(c(1e-15, 1 - 1e-15), a, b)
  answers <- c(
    infection = integrate(function(p) risk(p) * dbeta(p, a, b), ends[1], ends[2], rel.tol = 1e-10, abs.tol = 0)$value,
    risk_low = risk(qbeta(0.025, a, b)), risk_high = risk(qbeta(0.975, a, b)),
    plug_in = risk(-expm1(-lambda)), lambda = lambda)
  cat(sprintf("milk tests=%d positives=%d litres=%d dose=%d\t%s\t%.12g\n", s[1], s[2], s[3], s[4], names(answers), answers), sep = "")
}
