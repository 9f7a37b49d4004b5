"""The tuning constants of `auto` for the strength. The answer is exact, whatever their values.

Chosen on two finite element meshes, and checked on the graph families.
"""

# A level is ample if it is at most this share of the mean: the capacity over the vertices less one.
AMPLE = 0.97
# A sweep in breadth-first order is given up after this many steps for each edge.
STEPS_PER_EDGE = 100
