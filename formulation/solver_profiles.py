"""For each outside solver: the options that a proof needs, and the tolerances that remain.

Every solver stops at some gap unless told not to, and each has its own names for it.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple


class Profile(NamedTuple):
    """`options` hold for every solve, and `no_presolve` for checking an answer of "infeasible".

    `pruning`: nodes within this share of 1 + |objective| are dropped, and no option stops that.
    `precision`: the share of the objective, or of its largest coefficient, that it cannot resolve.
    `blur`: the share of a row's side by which a solution must pass it to be surely judged outside.
    """

    options: Mapping[str, Any]
    no_presolve: Mapping[str, Any]
    pruning: float = 0.0
    precision: float = 1e-12
    blur: float = 1e-6  # ten times the tolerances on rows and whole numbers that are set below


UNKNOWN = Profile({}, {})

_PROFILES = {
    # By its help: `increment` is what a new solution must save, and is guessed if it is not set;
    # `integerTolerance` must not be under `primalTolerance`. In 2.10 its cuts remove feasible
    # plans of the arc model.
    "cbc": Profile(
        {
            "ratioGap": 0,
            "allowableGap": 1e-6,
            "increment": 1e-6,
            "integerTolerance": 1e-7,
            "primalTolerance": 1e-7,
            "cuts": "off",
        },
        {"preprocess": "off", "presolve": "off"},
    ),
    # By its source: glpsol has no option for tol_obj = 1e-7, and the simplex scales the largest
    # cost to 1000 before it takes reduced costs under 1e-7 for zero. A solution that is nearly
    # whole is accepted, never dropped; without the presolver its objective is reported unrounded.
    "glpk": Profile(
        {"mipgap": 0, "nointopt": "", "nopresol": ""}, {}, pruning=1e-7, precision=1e-9, blur=0.0
    ),
    "gurobi": Profile(
        {"MIPGap": 0, "MIPGapAbs": 1e-6, "IntFeasTol": 1e-7, "FeasibilityTol": 1e-7},
        {"Presolve": 0},
    ),
    "cplex": Profile(
        {
            "mip_tolerances_mipgap": 0,
            "mip_tolerances_absmipgap": 1e-6,
            "mip_tolerances_integrality": 1e-7,
            "simplex_tolerances_feasibility": 1e-7,
        },
        {"preprocessing_presolve": 0},
    ),
    # It takes values for equal within numerics/epsilon, 1e-9 of their size.
    "scip": Profile(
        {"limits/gap": 0, "limits/absgap": 0, "numerics/feastol": 1e-7},
        {"presolving/maxrounds": 0},
        precision=1e-9,
    ),
    # Apart from its gap, `miprelcutoff` skips whatever would save under 1e-4 of the objective.
    "xpress": Profile(
        {
            "miprelstop": 0,
            "mipabsstop": 0,
            "miprelcutoff": 0,
            "mipaddcutoff": -1e-6,
            "feastol": 1e-7,
            "miptol": 1e-7,
        },
        {"presolve": 0},
    ),
    "highs": Profile(
        {"mip_rel_gap": 0, "mip_abs_gap": 1e-6, "mip_feasibility_tolerance": 1e-7},
        {"presolve": "off"},
    ),
}


def profile_of(name: str) -> Profile:
    """Pyomo has several interfaces to a solver, such as `gurobi_direct` and `appsi_gurobi`."""
    return next((_PROFILES[word] for word in name.split("_") if word in _PROFILES), UNKNOWN)
