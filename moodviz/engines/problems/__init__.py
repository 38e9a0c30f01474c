"""What an engine is asked: the distribution of a whole-number key over all arrangements.

subsets   a sum, or a variance, of the scores that one sample draws
signs     a sum of the scores that get a plus sign
deals     a quadratic form in the sums of several groups
listed    any statistic, by its values on all arrangements or on random ones
"""
