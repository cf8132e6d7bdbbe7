"""Tolerances and limits that every part agrees on."""

TOLERANCE = 1e-6  # kg or minutes by which a feasible plan may pass a limit
COST_TOLERANCE = 1e-3  # a proven plan costs at most this much more than the best
DAMAGE_TOLERANCE = 1e-4  # kg by which a stated damage may differ from the true one
DEFAULT_RESOLUTION = 1e-3  # kg between neighbouring points of a proven front

MAX_PLACES = 5200  # depots plus clients; the travel matrices grow with the square
MAX_VEHICLE_TYPES = 1000
MAX_NUMBER = 1e12  # past this, sums lose the digits that the tolerances need

MAX_SNAP_M = 300.0  # by default, from a stop to the nearest road that its truck can use
OFF_THE_MAP_M = 3000.0  # a stop this far from every road is taken to lie outside the map
SERVER_TIMEOUT_S = 30.0

# Cargo kinds in compiled code. A set of kinds is a mask with bit `1 << kind`.
GENERAL, CHILLED, FROZEN = 0, 1, 2
CARGO_KINDS = ("general", "chilled", "frozen")
