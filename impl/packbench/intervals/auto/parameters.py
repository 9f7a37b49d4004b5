"""The tuning constants of `auto` for intervals. Every answer is certified, whatever their values.

`SIFTED` and the section on sifting were tuned on 20,000 to 192,000 rows in bags of 2 to 64, whose
rows lay far apart, were consecutive, were evenly shifted, or differed in length and demand. A
random search around `PLAIN`, on eleven families and one trace, found nothing better. For the rest
there is no record of the instances or of the other values tried. The history gives only the
occasion for some, which is noted beside them.
"""

from typing import NamedTuple


class Tuning(NamedTuple):
    """The constants that differ between the two ways to follow the central path."""

    centring: float  # a step aims at this share of the present complementarity
    # A pair's share of the complementarity grows as this power of its first product. A higher
    # one keeps valuable bags spread over their rows, which spares conjugate gradients.
    weight_power: float
    pieces_weight: float  # the pieces' share of it; more keeps slack pieces priced for longer
    damping: float  # the regularisation of the Newton system, relative to the gap
    cg_tolerance: float  # the residual allowed at first, relative to the gap
    clipped: float  # the weighted share of the variables that a step may clip at first
    least_leverage: float  # a row with less is left out of the Newton system at first


# Without large bags, and as a second try with them.
PLAIN = Tuning(
    centring=0.45,
    weight_power=0.25,
    pieces_weight=0.07,
    damping=0.05,
    cg_tolerance=0.2,
    clipped=0.01,
    least_leverage=0.0,
)
# With large bags, where conjugate gradients take most of the time.
SIFTED = Tuning(
    centring=0.56,
    weight_power=0.6,
    pieces_weight=0.18,
    damping=0.55,
    cg_tolerance=0.42,
    clipped=0.0035,
    least_leverage=4.0,
)

# --- The second thread ---

# With fewer rows, handing work over costs more than it saves.
MIN_SHARED_ROWS = 20_000
# The timeline is cut where between these shares of the rows have begun...
CUT_RANGE = 0.46, 0.54
# ...if the bags across the cut hold at most this share of eps of all the profit.
MAX_CROSSING = 0.05

# --- Sifting ---

# `SIFTED` takes more steps. It pays from this size of the average row's bag, down to this eps.
MIN_SIFTED_BAG = 3
MIN_SIFTED_EPS = 1e-3
# The Newton system keeps at least this many rows.
MIN_SIFTED_ROWS = 2000
# It also keeps enough of them that solving it costs about this many passes over all rows.
SIFTED_PASSES = 1
# No row is held whose scaling is this share of what would be left in its bag.
MAX_HELD_SCALING = 0.03

# --- The hybrid gradient method ---
# Tuned on ten families of 10,000 and 100,000 rows, and on two traces.

# It is tried from this many rows and this eps, if the mean row covers at most this many pieces.
MIN_GRADIENT_ROWS = 2000
MIN_GRADIENT_EPS = 0.005
MAX_GRADIENT_LENGTH = 25
# The gap is first checked after this many iterations, over the square root of eps.
FIRST_CHECK = 4.3
# The iterations needed are taken to grow as this power of the gap that is left, over eps.
GRADIENT_SLOWDOWN = 0.8
# A check costs about 30 iterations, so this factor more are made before the next, at least.
MIN_CHECK_GROWTH = 1.25
# If more are expected, the interior point method is quicker.
MAX_GRADIENT_ITERATIONS = 400
# A share's step, for a net profit as large as its typical charge. Prices get the inverse.
PRIMAL_STEP = 0.2
# That charge counts as at least this share of the profit.
MIN_CHARGE = 1e-3
# Each step is stretched by this factor, which must be under 2.
RELAXATION = 1.8
# An iterate's weight in the mean grows as this power of its number. The mean needs about a third
# of the iterations that the last iterate does; restarting from it is worse at these gaps.
MEAN_POWER = 2
# Only every so many iterates enter the mean, which loses nothing.
MEAN_STRIDE = 3

# --- The central path ---

# The centring after a step in which the gap lagged.
CAUTIOUS_CENTRING = 0.8
# The gap lags if it grew, or if it is over this many times the complementarity.
MAX_LAG = 3
# The steps within which the gap must make progress, or the path is given up.
PATIENCE = 15
# Progress is a fall of the gap to below this share.
PROGRESS = 0.75
# The finest eps asked of `fast` as a fallback, since its time grows as 1 / eps^2.
MIN_FALLBACK_EPS = 1e-3

# --- Conjugate gradients ---

# The tolerance is divided by this whenever the gap lags.
CG_TIGHTENING = 2
# The tolerance goes no lower.
MIN_CG_TOLERANCE = 0.003
# The most iterations for one Newton system.
MAX_CG_STEPS = 400

# --- The step length ---

# No variable loses more than this share of its value in a step.
STEP_TO_BOUNDARY = 0.9
# The number of evenly spaced lengths to choose from.
STEP_LENGTHS = 32
# The share of the variables that a step may clip is divided by this whenever the gap lags.
CLIP_TIGHTENING = 3
# That share goes no lower.
MIN_CLIPPED = 1e-6
# The weight of a clipped price, for its worth over the complementarity. It was added for workloads
# in which thousands of rows overlap.
PRICE_CLIP_PENALTY = 0.1

# --- The starting point ---

# Shares are scaled down until a row's pieces are, on average, loaded to about 1 / this.
START_UNDERLOAD = 2
# The least slack of a piece, as a share of its capacity.
START_SLACK = 0.1
# A piece's capacity is priced at this many times the profit that fills it.
START_MARKUP = 2
# That profit counts as at least this share of its mean, so that every price is positive.
START_PRICE_FLOOR = 1e-9
# Duals start inside their bounds by this share of the bag's greatest profit or charge.
START_MARGIN = 0.3

# --- Coarsening and repair ---

# Pieces are merged only if a block has this many on average.
MIN_BLOCK_PIECES = 2
# The demand that starts or ends in a block, for each unit by which its load is taken to drift.
TURNOVER_PER_DRIFT = 8
# The classes of profit for demand by which overload is shed, in place of a sort.
GRADES = 64
# A share below this part of what could fit is rounded to 0.
TRACE = 0.03
