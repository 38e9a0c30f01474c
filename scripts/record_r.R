# Records what base R or coin prints, for the tests:
#   Rscript scripts/record_r.R base > tests/data/r.json
#   Rscript scripts/record_r.R coin > tests/data/coin.json
of_coin <- identical(commandArgs(trailingOnly = TRUE), "coin")
set.seed(1)
sets <- list(
  "untied, odd" = list(c(1, 2, 3, 4, 6), c(5, 7, 8, 9, 10, 11)),
  "untied, even" = list(c(6, 9, 12, 4, 10, 11), c(8, 1, 3, 7, 2, 5)),
  "untied, near the middle" = list(c(1, 3), c(2, 4, 5, 6, 7)),
  "untied, past the exact limit" = list(sample(500, 4) + 0.5, sample(500, 51)),
  "tied across the middle, even" = list(
    c(10.8, 11.1, 10.4, 10.1, 11.3), c(10.8, 10.5, 11.0, 10.9, 10.8, 10.7, 10.8)
  ),
  "tied across the middle, odd" = list(c(1, 3, 3, 7, 9, 9), c(2, 3, 3, 3, 3, 4, 8)),
  "tied at the ends, even" = list(c(1, 1, 4, 9, 12), c(2, 5, 6, 9, 9, 3, 7)),
  "tied at the ends, odd" = list(c(1, 1, 4, 9, 12, 15), c(2, 5, 6, 9, 9, 3, 7)),
  "ratings" = list(sample(5, 14, TRUE), sample(2:5, 17, TRUE)),
  "ratings, at the exact limit" = list(sample(5, 49, TRUE), sample(2:5, 49, TRUE)),
  "ratings, past the exact limit" = list(sample(5, 50, TRUE), sample(2:5, 12, TRUE)),
  "serum iron" = list(
    c(111, 107, 100, 99, 102, 106, 109, 108, 104, 99, 101, 96, 97, 102, 107, 113, 116, 113, 110, 98),
    c(107, 108, 106, 98, 105, 103, 110, 105, 104, 100, 96, 108, 103, 104, 114, 114, 113, 108, 106, 99)
  )
)

array <- function(values) paste0("[", paste(sprintf("%.15g", values), collapse = ", "), "]")
object <- function(entries, separator = ",\n") {
  paste0("{", paste0('"', names(entries), '": ', entries, collapse = separator), "}")
}
# Each test's p-values: two-sided, less, greater.
figures <- function(tests, p) {
  sides <- c("two.sided", "less", "greater")
  object(sapply(tests, function(test) array(sapply(sides, function(side) p(test, side)))))
}

by_base <- function(x, y) {
  tests <- list(
    mood = mood.test, "ansari-bradley" = ansari.test, wilcoxon = wilcox.test,
    "signed-rank" = function(x, y, ...) wilcox.test(x, mu = x[2], ...)
  )
  c(r = figures(tests, function(test, side) {
    suppressWarnings(test(x, y, alternative = side)$p.value)
  }))
}

by_coin <- function(x, y) {
  tests <- list(
    mood = coin::mood_test, "ansari-bradley" = coin::ansari_test, klotz = coin::klotz_test,
    median = coin::median_test, wilcoxon = coin::wilcox_test, "mean-difference" = coin::oneway_test
  )
  data <- data.frame(value = c(x, y), group = factor(rep(1:2, c(length(x), length(y)))))
  sapply(c(coin = "exact", "coin, asymptotic" = "asymptotic"), function(how) {
    figures(tests, function(test, side) {
      coin::pvalue(test(value ~ group, data, alternative = side, distribution = how))
    })
  })
}

if (of_coin) sets <- head(sets, 9)  # the last three are for base R's limits, and slow in coin
cat(object(sapply(sets, function(set) {
  found <- (if (of_coin) by_coin else by_base)(set[[1]], set[[2]])
  object(c(x = array(set[[1]]), y = array(set[[2]]), found))
})), "\n", sep = "")
