# Writes samples.tsv: what shapiro.test and tseries::runs.test say of data that
# samples_test.go rebuilds from the same recurrence. Run here with: Rscript samples.R
uniforms <- function(n, x = 1) vapply(seq_len(n), function(i) (x <<- (48271 * x) %% 2147483647) / 2147483647, 0)
say <- function(...) cat(paste(sprintf("%.12g", c(...)), collapse = "\t"), "\n", sep = "")
sink("samples.tsv")
cat("n\tskew\tphi\tdigits\tW\tp\tz\tp\n")
for (n in c(3, 4, 5, 6, 11, 12, 51, 400, 5000))
  for (case in list(c(0.01, 0, 9), c(0.5, 0.4, 9), c(0.1, -0.3, 1))) {
    x <- as.vector(stats::filter(exp(case[1] * qnorm(uniforms(n))) / case[1], case[2], "recursive", init = 1 / case[1] / (1 - case[2])))
    x <- round(x, case[3])
    shapiro <- shapiro.test(x)
    runs <- tseries::runs.test(factor(x[x != median(x)] > median(x)))
    say(n, case, shapiro$statistic, shapiro$p.value, runs$statistic, runs$p.value)
  }
