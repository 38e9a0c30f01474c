"""What an engine is asked: the distribution of a whole-number key over all arrangements.

base      what all of them have
subsets   a sum, or a variance, of the scores that one sample draws
signs     a sum of the scores that get a plus sign
deals     a quadratic form in the sums of several groups
blocks    a function of the treatments' totals, where each block deals its own scores
pairings  a sum of products, or a count of concordant pairs, of two variables
gaps      the largest gap between two cdfs
listed    any statistic, by its values on all arrangements or on random ones
"""
