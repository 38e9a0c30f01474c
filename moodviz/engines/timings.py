"""What the engines' operations cost: in seconds, but for three ratios at the end.

An engine estimates its time as its number of operations times these constants. No clock is read,
so the same data gets the same engine, and the same number of random draws, on every machine.

They were measured with the benchmark, `make bench`, on the machine that docs/performance.md names.
An estimate need only rank the engines and keep to a budget, so each has a digit or two.

Changing one can change which engine answers, and so a result beyond the reach of counting.
"""

# Counting, by the modules of `counting`. A query is one tail, asked of a finished count.

# Sums of whole scores
LATTICE_CELL = 0.45e-9  # to add one count to another
LATTICE_NEW_CELL = 3e-9  # the first touch of its memory
LATTICE_STEP = 0.8e-6  # to add one row of counts to another, beyond its cells
LATTICE_PLANNED_STEP = 3e-8  # to find whether a step is needed
LATTICE_KEY = 20e-9  # to put one key in the table
LATTICE_HALVES_QUERY_BYTE = 0.15e-9  # for each byte that the counts take
LATTICE_HALVES_QUERY_ROW = 8e-6
LATTICE_EXCHANGES_QUERY_BYTE = 0.3e-9

# David's and Cucconi's tests
VARIANCE_CELL = 0.45e-9
VARIANCE_NEW_CELL = 3e-9
VARIANCE_STEP = 3e-6
VARIANCE_SORTED_CELL = 80e-9
VARIANCE_BINNED_CELL = 20e-9
VARIANCE_QUERY_PAIR = 25e-9  # a sum of one half, with a sum of the other
VARIANCE_QUERY_PAIR_CELL = 0.05e-9  # and each sum of squares that goes with the first
VARIANCE_QUERY_CELL = 5e-9
VARIANCE_QUERY_SPLIT = 60e-6  # a way to share the sample between the halves

# Any scores, with few distinct values
TIE_GROUP = 50e-6
TIE_GROUPS_ENTRY = 25e-9  # a choice of how many to take from each group
TIE_GROUPS_SORTED_ENTRY = 70e-9
TIE_GROUPS_QUERY_MATCH = 14e-9
TIE_GROUPS_QUERY_SPLIT = 12e-6

# Pairs
SIGNS_SCORE = 2e-6
SIGNS_CELL = 0.6e-9
SIGNS_KEY = 25e-9
SIGNS_ENTRY = 60e-9
SIGNS_QUERY_MATCH = 30e-9

# Several groups
DEALING_WORD = 13e-9  # one number of a state
DEALING_MOVE = 3e-5  # to offer one score to one sample

# Kolmogorov and Smirnov's test
PATHS_VALUE = 8e-6
PATHS_TIE_GROUP = 7e-6
PATHS_CELL = 3e-9
PATHS_FEW_VALUE = 2e-6  # few values are swept in plain Python
PATHS_FEW_CELL = 3e-8
PATHS_TABLE_VALUE = 3e-5
PATHS_TABLE_CELL = 6e-9

# Kendall's and Jonckheere's tests
CONCORDANCE_VALUE = 1e-5
CONCORDANCE_FLOAT = 5e-9  # to update one coefficient
CONCORDANCE_INTEGER = 5e-8  # the same, for a Python integer
CONCORDANCE_INTEGER_BIT = 6e-11
CONCORDANCE_RUNNING_SUM = 2e-6  # for each unit of the groups' squared sizes
CONCORDANCE_KEY = 1e-7
CONCORDANCE_TIED_FILLING = 5e-6
CONCORDANCE_TIED_CELL = 1.5e-9

# Spearman's and Pearson's tests
PRODUCTS_VALUE = 1e-4
PRODUCTS_MOVE = 2e-5  # to offer one value to one group
PRODUCTS_CELL = 3e-9
PRODUCTS_LISTED_STEP = 2e-6
PRODUCTS_LISTED_DEAL = 1e-7
PRODUCTS_LISTED_VALUE = 1e-9  # of each deal

# Blocks
FRIEDMAN_BLOCK = 2e-4
FRIEDMAN_TOTAL = 6e-9  # one treatment's, for one state and one order of the block
FRIEDMAN_CELL = 1e-8
PAGE_BLOCK = 1e-5
PAGE_KEY_AND_BLOCK = 4e-9
PAGE_PAIR_OF_KEYS = 2e-10

# Inversion

INVERSION_SCORE = 2e-6  # to tilt it, and to plan the grid
INVERSION_FACTOR = 5e-9  # of the characteristic function
INVERSION_TRANSFORMED_POINT = 60e-9
INVERSION_SCREENED_SCORE = 14e-9  # at one frequency
INVERSION_SCREENED_INTERVAL = 200e-9

# Smoothing

SMOOTHING_SUM_SCORE = 2e-6  # the least that one score can cost
SMOOTHING_VARIANCE_SCORE = 6e-5
SMOOTHING_WAVE = 50e-9  # one complex exponential
SMOOTHING_FACTOR = 5e-9
SMOOTHING_STEP = 1e-8
SMOOTHING_NODE = 0.2e-6  # to bound the characteristic function there
SMOOTHING_GUIDE = 2e-3  # to set up one search for its peaks
SMOOTHING_LINE = 3e-4  # to set up one tilt

# Monte Carlo: the parts of one random arrangement

DRAW_SHUFFLED_VALUE = 22e-9
DRAW_KEY_A_SAMPLE = 40e-9
DRAW_BY_MARGINALS_GROUP = 130e-9  # NumPy's two methods for the multivariate hypergeometric
DRAW_BY_COUNT_VALUE = 9e-9
DRAW_BY_COUNT_GROUP = 2e-9
DRAW_POSITION = 35e-9
DRAW_COIN = 4e-9
DRAW_BINOMIAL = 80e-9
DRAW_HYPERGEOMETRIC = 200e-9
DRAW_HYPERGEOMETRIC_GROUP = 1e-10  # what each tie group adds to that
DRAW_CELL = 15e-9  # of a table, to find its key
DRAW_BLOCK = 40e-9
DRAW_BLOCK_VALUE = 20e-9
DRAW_GAP_BY_GROUP = 160e-9
DRAW_GAP_BY_VALUE = 16e-9
DRAW_GAP = 20e-9  # to measure it, at the end of one tie group
DRAW_COMPARED_PAIR = 1.5e-9  # Kendall's S, by comparing every pair
DRAW_SORT = 4e-4  # and by sorting
DRAW_SORTED_VALUE = 2e-7

# Tables of counts

TABLES_PART = 150e-9  # a way to fill some columns, before those that are alike are merged
TABLES_LAST_CELL = 40e-9
TABLES_MATCH = 4e-6  # of the parts of two halves that use the same totals
TABLES_SEARCH = 40e-9

# Splitting

SWAP = 7e-6  # offered to a whole population; the others are for each arrangement in it
SWAP_PRODUCT = 4e-9
SWAP_TWO_SUMS = 8e-9
SWAP_SQUARES = 9e-9
SWAP_CELLS = 200e-9
SWAP_COMPARED_BYTE = 0.3e-9  # Kendall's S: of each label between the two places
SPLITTING_COPIED_BYTE = 0.5e-9
SPLITTING_ARRANGEMENT = 100e-9  # to choose those that are kept

# Ratios, not seconds

FACTORS_A_POWER = 20  # raising a factor to its tie group's size, against multiplying by it
BIG_INTEGERS = 10  # Python's integers against int64
BIG_INTEGERS_IN_TIE_GROUPS = 15
