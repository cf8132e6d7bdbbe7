"""The seven selections by name. Their mutation probabilities are those of section 5.4."""

from collections.abc import Callable

from lrpcc.heuristics.paper.selections.bige import Bige
from lrpcc.heuristics.paper.selections.grea import Grea
from lrpcc.heuristics.paper.selections.ibea import Ibea
from lrpcc.heuristics.paper.selections.nsga2 import Nsga2
from lrpcc.heuristics.paper.selections.nsga3 import Nsga3
from lrpcc.heuristics.paper.selections.nsls import Nsls
from lrpcc.heuristics.paper.selections.protocol import Selection
from lrpcc.heuristics.paper.selections.spea2 import Spea2

SELECTIONS: dict[str, Callable[[], Selection]] = {
    selection.name: selection for selection in (Nsga2, Nsga3, Spea2, Ibea, Grea, Bige, Nsls)
}
