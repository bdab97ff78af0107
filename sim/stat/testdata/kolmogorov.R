# Writes kolmogorov.tsv: n, d and R's exact P(D ≥ d). Run here with: Rscript kolmogorov.R
sink("kolmogorov.tsv")
for (n in c(2, 5, 20, 99, 1000)) for (d in c(0.3, 0.6, 1, 1.36, 1.99, 2.01, 2.6) / sqrt(n)) if (d > 0.5 / n && d < 1) {
  x <- pmin((seq_len(n) - 1) / n + d, 1 - (n + 1 - seq_len(n)) * 1e-9)
  test <- ks.test(x, "punif", exact = TRUE)
  cat(sprintf("%d\t%.15g\t%.12g\n", n, test$statistic, test$p.value))
}
