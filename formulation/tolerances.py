"""The margins inside proofs. Each is far below what the definition of an exact front allows."""

PROOF_SLACK = 1e-4  # a plan counts as cheapest once the bound is this close to its cost
DAMAGE_NOISE = 1e-9  # kg by which two sums of the same damages may differ
FINEST_RESOLUTION = 1e-6  # kg; a finer step would drown in the solvers' own tolerances
