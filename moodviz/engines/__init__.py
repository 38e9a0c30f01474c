"""How is it counted? Ways to obtain the null distribution of a problem.

problems     what an engine is asked: the distribution of a whole-number key
null         what every engine answers: a tail, with how it was found and its limits
choice       which engine answers, for each purpose

exact        counting or inversion, whichever is quicker, held to `checks`
counting     the quickest of several ways to count arrangements
inversion    integrates the characteristic function, with a bound on its error
smoothing    does so with a cut-off, for a close answer where those two end
monte_carlo  draws arrangements at random
curves       the usual approximations

quantiles    finds where a tail reaches a level, whichever engine supplies it
timings      what each operation costs, from which the engines estimate their time
exchanges    lists the arrangements of two samples in the published order
"""
