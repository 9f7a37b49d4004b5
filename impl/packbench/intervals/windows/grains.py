"""Inequalities that whole jobs obey and shares do not, by Chvátal and Gomory's rounding.

Cut each demand and the capacity into whole grains of one size, and drop what is left over. The
jobs in a slot then hold no more grains than the capacity does. With a capacity of 60 and grains of
32, for example, no two jobs that demand 32 run at once. The grain 0 stands for no rounding.
"""

import numpy as np

from packbench._arrays import Floats
from packbench.instances.profile import Profile
from packbench.intervals.windows import parameters
from packbench.intervals.windows.jobs import Jobs

PLAIN = np.zeros(1)


def in_grains(amounts: Floats, grains: Floats) -> Floats:
    """A row for each amount, and a column for each grain."""
    return np.column_stack([amounts // grain if grain else amounts for grain in grains])


def useful_grains(jobs: Jobs, profile: Profile) -> Floats:
    """The grain 0, and greedily those that most raise the jobs' shares of the capacity."""
    stride = 1 + len(jobs.bag) // parameters.GRAIN_SAMPLE
    demand, area = jobs.demand[::stride], (jobs.demand * jobs.duration)[::stride]
    capacity = np.maximum(profile.at(jobs.release[::stride]), demand)
    sizes, size_of = np.unique(demand, return_inverse=True)
    common = np.argsort(-np.bincount(size_of, area), kind="stable")[: parameters.GRAINS_TRIED]
    tried = sizes[common]
    tried = tried[tried * parameters.MAX_GRAINS_IN_CAPACITY >= profile.values.max()]
    grains, best = [0.0], np.ones(len(demand))
    while len(tried) and len(grains) <= parameters.MAX_GRAINS:
        share = in_grains(demand, tried) / np.maximum(in_grains(capacity, tried), 1)
        raised = np.maximum(share * (capacity / demand)[:, None], best[:, None])
        gain = area @ (raised - best[:, None])
        if gain.max() < parameters.MIN_GRAIN_GAIN * area.sum():
            break
        grains.append(tried[gain.argmax()])
        best = raised[:, gain.argmax()]
    return np.array(grains)
