# Times one exact test in R. Usage: Rscript peers.R DATA.csv JOB
# Prints the one-sided p-value (x less; for groups, the upper tail) and the best time in seconds, without R's start-up.
arguments <- commandArgs(trailingOnly = TRUE)
data <- read.csv(arguments[1], stringsAsFactors = TRUE)
x <- data$value[data$group == "x"]
y <- data$value[data$group == "y"]

# Mood's scores as the smallest whole numbers that give the same test, for an even total.
data$score <- ((2 * rank(data$value) - (nrow(data) + 1))^2 - 1) / 8
less <- function(test, ...) test(..., alternative = "less")
in_coin <- function(test, formula) coin::pvalue(less(test, formula, data, distribution = "exact"))

run <- switch(arguments[2],
  "wilcox.test" = function() less(wilcox.test, x, y, exact = TRUE)$p.value,
  "ansari.test" = function() less(ansari.test, x, y, exact = TRUE)$p.value,
  "wilcox.exact" = function() less(exactRankTests::wilcox.exact, x, y, exact = TRUE)$p.value,
  "ansari.exact" = function() {  # its alternatives are those of the statistic, not of the scale
    exactRankTests::ansari.exact(x, y, alternative = "greater", exact = TRUE)$p.value
  },
  "perm.test" = function() {
    less(exactRankTests::perm.test, data$score[data$group == "x"], data$score[data$group == "y"],
         exact = TRUE)$p.value
  },
  "wilcox_test" = function() in_coin(coin::wilcox_test, value ~ group),
  "mood_test" = function() in_coin(coin::mood_test, value ~ group),
  "independence_test" = function() in_coin(coin::independence_test, score ~ group),
  "spearman" = function() less(cor.test, x, y, method = "spearman", exact = TRUE)$p.value,
  "kendall" = function() less(cor.test, x, y, method = "kendall", exact = TRUE)$p.value,
  "ks.test" = function() ks.test(x, y, alternative = "greater", exact = TRUE)$p.value,  # of the cdf
  "qn.test" = function() {  # it enumerates only if Nsim covers every arrangement
    kSamples::qn.test(value ~ group, data = data, test = "KW", method = "exact", Nsim = 2e7)$qn[[3]]
  }
)

first <- system.time(p <- suppressMessages(run()))[["elapsed"]]
best <- first
for (attempt in seq_len(if (first > 3) 0 else 3)) {
  repeats <- if (best < 0.02) 100 else 1  # R's clock counts milliseconds
  best <- min(system.time(for (i in seq_len(repeats)) run())[["elapsed"]] / repeats,
              if (attempt > 1) best else Inf)
}
cat(sprintf("%.17g %.7f\n", p, best))
