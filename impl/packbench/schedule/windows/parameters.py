"""Every tuning constant of the search with windows. None changes what a bound proves.

They were chosen on a twenty-fifth of each of two job traces, with windows of four hours, and on 300
and 1,000 random jobs. Those for the small bags were chosen on all of KTH-SP2. Changing any one
constant of the moves by a factor of two changed the profit by less than 1%. An operation is about
one step along the list of events.
"""

# ------------------------------------------------------------------------------------------------
# The whole solve (solve.py)

# Without a time limit, the search spends the less of the first and so much for each job...
EFFORT, SMALL_EFFORT_PER_JOB = 400_000_000, 2_000_000
# ...and this much more for each job.
EFFORT_PER_JOB = 2_000
# The greatest share of a time limit that the prices may take.
LP_SHARE = 0.2
# Divides eps for the prices, as their last gains are small but cheap.
LP_REFINEMENT = 5
# The rounding orders jobs by their share in the LP, in steps of one over this.
ROUNDING_LEVELS = 2
# The smallest bags, which together hold this share of the profit, wait until the search has ended.
MINOR_PROFIT = 0.04
# A bag is not among those if its windows are this many times as wide as is usual.
MINOR_SLACK = 4
# None waits if there are fewer bags than this, or if more than this share would be left.
MIN_SPLIT_BAGS, MAX_MAJOR_SHARE = 2_000, 0.8
# The share of the search that comes before the coolings are recombined, and before small bags join.
MAIN_SHARE, SPLIT_MAIN_SHARE = 0.85, 0.75
# The best so many coolings are recombined, in at most this share of the time then left.
RECOMBINED, RECOMBINE_SHARE = 16, 0.7
# Times to allow, as multiples of greedy's: for fitting the small bags in, for rounding the LP to be
# worth it, and for setting up a search.
FILL_RESERVE, ROUNDING_RESERVE, SETUP_RESERVE = 1.5, 6, 1.0

# ------------------------------------------------------------------------------------------------
# First fit (first_fit.py)

# The holes that a job passes before it skips ahead, and then before it gives up.
PATIENCE, MAX_HOLES = 64, 256

# ------------------------------------------------------------------------------------------------
# Cooling and rounds (search.py)

# Temperatures, over a typical profit: at first, after recombining, after the small bags have
# joined, and at last.
FIRST_HEAT, POLISH_HEAT, JOINED_HEAT, LAST_HEAT = 0.25, 0.015, 0.05, 0.008
# A cooling lasts at most this many operations for each job. Then another begins.
MAX_COOLING_PER_JOB = 300_000
# A move's gain is net of this share of the prices, times a power of the cooling that is left.
# Later coolings draw the share at random, up to this.
PRICE_WEIGHT, PRICE_FADING = 0.7, 0.4
# A thread's operations in a round, and further ones for each job.
ROUND_OPERATIONS, ROUND_OPERATIONS_PER_JOB = 200_000, 120
# A job begins moves in proportion to this power of its profit, which is counted in so many parts.
SEED_POWER, SEED_COPIES = 0.5, 3
# The cut between the threads is the median of this many jobs' starts.
CUT_SAMPLE = 9
# A job across the cut cannot move. So a round has no cut with this probability, plus this multiple
# of the share of such jobs.
UNCUT_SHARE, UNCUT_PER_CROSSING = 0.02, 2.0
# The seed of the random numbers. Any number serves.
SEED = 1
# The releases and starts for each anchor in the list of events.
JOBS_PER_ANCHOR = 8

# ------------------------------------------------------------------------------------------------
# Moves (moves.py, ruin.py, recreate.py)

# A move begins at one of the next so many seeds.
SEED_JITTER = 64
# How often a scheduled job is forced in elsewhere, and not cleared with its neighbours.
FORCED_SHARE = 0.5
# How often a forced job takes each end of its window.
WINDOW_END_SHARE = 0.1
# A job to eject is the cheapest of up to this many, which are sought this far beyond the first.
MAX_VICTIMS, VICTIM_WALK = 6, 6
# Clearing ejects fewer neighbours than this, and passes over each with this probability.
MAX_CLEARED, BLINK = 8, 0.3
# No walk along the events is longer than this.
MAX_WALK = 128
# A move ejects at most this many jobs, tries so many that wait, and looks for them among so many.
MAX_EJECTED, MAX_WAITING, MAX_SEEN = 16, 16, 128
# Jobs go back by profit over a random power of their area. This is the most noise in its logarithm.
ORDER_NOISE = 1.5
# How often each job chooses for itself between early and late. Otherwise all choose alike.
MIXED_SHARE = 0.3
# The windows of its bag that an ejected job tries, and the anchors that it looks to either side.
MAX_SIBLINGS, REACH = 4, 12
# The cost of a move, of taking or ejecting a job, of seeking a start, and of seeing a job.
MOVE_OPERATIONS, CHANGE_OPERATIONS, FIT_OPERATIONS, SEEN_OPERATIONS = 60, 20, 12, 2
