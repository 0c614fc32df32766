"""How far rounding may go, for every solver and check. All but the last two are relative."""

# These two are part of what the problems mean.
NEUTRAL = 1e-12  # a cycle whose gains multiply to within this of 1 generates nothing
LIMIT_SLACK = 1e-9  # a resource total this near its limit meets it

ACCURACY = 1e-9  # of a value: sums over millions of arcs stay well inside it
ARC_SLACK = 4 * NEUTRAL  # of one arc in a proof, where a solver passes over differences of up to NEUTRAL
LEAST_IMPROVEMENT = 10 * NEUTRAL  # a smaller one could be rounding, and is not pursued
DUST = NEUTRAL / 10  # what a few hundred operations leave of an amount that should have cancelled
EPSILON = 2.0**-52  # between neighbouring doubles: a sum is off by at most this for each of its terms

TINY = 1e-280  # potentials are held above this, since 0 would say that the sink cannot be reached
UNDERFLOW = 1e-250  # amounts this small have met that floor, so the check does not compare them
