"""Close tail probabilities where counting ends, for sums of scores and for David's V alike.

With very many arrangements the law is nearly continuous, and a few dozen values of its moment
generating function M give its tails. Each answer has a bracket. Where that is too wide, or the
law is too lumpy to tell, the engine steps aside.

    `draws`        means over subsets, for complex exponents
    `transforms`   M(b + it) from those
    `tilt`         the choice of b
    `spectrum`     the sum over t, and its error, with the help of `peaks`
    `tails`        a p-value with its bracket; or many tails at once, for a picture
"""

from moodviz.engines.smoothing.tails import RoughTails, SmoothedTails, rough_limits

__all__ = ["RoughTails", "SmoothedTails", "rough_limits"]
