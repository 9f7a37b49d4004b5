"""The tuning constants for windows. Each changes a solve's course, but not what its bound proves.

They were chosen on three job traces with windows of four hours, and on random jobs.
"""

# A window is cut into at most this many parts around the times when its job cannot run.
MAX_PARTS = 8
# The first prices have a cell for this many jobs, unless wide windows make that costly.
FIRST_JOBS_PER_CELL = 32
# Starts that a pass may visit for each job, at first and at most, and besides those at most.
FIRST_VISITS_PER_JOB, MAX_VISITS_PER_JOB, SPARE_VISITS = 4, 32, 200_000
# The cells number at most this many for each job, and the spare ones.
MAX_CELLS_PER_JOB, SPARE_CELLS = 2, 4_096
# Cells are densest where this power of the profits is.
CELL_WEIGHT_POWER = 0.5
# A job spreads over the starts whose surplus is within about this share of its profit of the best.
FIRST_SMOOTHING = 0.12
# What each stage multiplies the smoothing by.
SMOOTHING_DECAY = 0.5
# Passes in a stage: as many as make this many visits, between the least and the most.
STAGE_VISITS, MIN_PASSES, MAX_PASSES = 4_000_000, 24, 60
# The share of its last change that a price keeps.
MOMENTUM = 0.92
# The logarithm of load over capacity counts up to this.
MAX_IMBALANCE = 1.0
# A pass with fewer visits than this is not worth sharing between two threads.
SHARED_PASS_VISITS = 100_000
# Refining may end after the least number of stages, once one gains less than this share of eps.
MIN_STAGES, MAX_STAGES, STALL = 5, 16, 0.25

# Grains are chosen on about this many jobs, from the demands that hold the most area.
GRAIN_SAMPLE, GRAINS_TRIED = 20_000, 32
# Each grain slows a pass. So there are at most this many, and each adds this share to the load.
MAX_GRAINS, MIN_GRAIN_GAIN = 3, 0.02
# A finer grain than this rounds too little away.
MAX_GRAINS_IN_CAPACITY = 64

# pack_intervals lists this many starts of each job at first, and each round multiplies them.
FIRST_STARTS, STARTS_GROWTH = 3, 2
# Up to this many starts in all, they grow faster.
FEW_STARTS = 4_000
# A start with more than this share is listed again in the next round.
KEPT_SHARE = 0.02
# The seed of the starts' offsets. Any number serves.
SEED = 1
# It lists at most this many for each job, and the spare ones.
MAX_STARTS_PER_JOB, SPARE_STARTS = 48, 400_000
# If the gap is still open once it lists this many starts, the prices begin anew. They then get this
# many times the spare cells and visits, and this many passes in a stage.
FINER_FROM_STARTS, FINER, FINER_PASSES = 100_000, 16, 60
# The share of eps to which the LP on the listed starts is solved.
LISTED_EPS_SHARE = 0.3
# The share of the time left that one round of prices may take.
PRICE_SHARE = 0.5
