"""Figures 2 to 5: two synchronous walkers."""

import math
from itertools import product

import networkx as nx
import numpy as np
import pandas as pd

from bikemeet import networks
from bikemeet.city.inputs import Progress
from bikemeet.engine import Walker, Walkers
from bikemeet.networks.layout import drawing
from bikemeet_reports.figures import Drawing, PaperFigure

_ALPHAS = np.linspace(0, 5, 11).tolist()
_BETAS = np.linspace(-2, 2, 9).tolist()
_GAMMAS = (1, 2, 3)


def tree_and_small_world() -> PaperFigure:
    """Figure 2: normal walkers, from one node and from two."""
    cases = [
        ("a", "Cayley tree, N = 46", networks.cayley_tree(46), (45, 46), (45, 46)),
        ("b", "Watts-Strogatz network, N = 40", networks.watts_strogatz(40), (1, 20), (1, 1)),
    ]
    tables, drawings = [], {}
    for panel, case, graph, apart, drawn in cases:
        pair, drawings[panel] = Walkers([networks.normal(graph)] * 2), Drawing(*drawing(graph))
        for start in ((1, 1), apart):
            columns = {
                "panel": panel,
                "case": case,
                "start_1": start[0],
                "start_2": start[1],
                "node": pair.nodes,
                "mean_time": pair.encounter_times(start),
                "betweenness": pd.Series(nx.betweenness_centrality(graph)),
                "drawn": start == drawn,
            }
            tables.append(pd.DataFrame(columns))
    return PaperFigure(2, pd.concat(tables, ignore_index=True), drawings)


def levy_flights(nodes: int, progress: Progress) -> PaperFigure:
    """Figure 3: a Lévy flight meets a normal walker, or another flight, on a ring."""
    ring, distances = networks.ring(nodes), np.arange(nodes // 2 + 1)
    partners = {alpha: Walker(networks.levy(ring, alpha)) for alpha in (math.inf, 1.0)}
    cases = [("a", "With a normal walker", math.inf), ("b", "With a Lévy flight of alpha = 1", 1.0)]
    tables = []
    for number, alpha in enumerate(_ALPHAS, start=1):
        progress(f"flight {number} of {len(_ALPHAS)}")
        flight = partners.get(alpha) or Walker(networks.levy(ring, alpha))
        for panel, case, other in cases:
            times = Walkers([flight, partners[other]]).encounter_times(1).to_numpy()[distances]
            columns = {
                "panel": panel,
                "case": f"{case}, N = {nodes:,}",
                "alpha": alpha,
                "other_alpha": other,
                "distance": distances,
                "mean_time": times,
                "scaled_time": times / nodes**2,
            }
            tables.append(pd.DataFrame(columns))
    return PaperFigure(3, pd.concat(tables).sort_values("panel", kind="stable", ignore_index=True))


def combs(longest: int, progress: Progress) -> PaperFigure:
    """Figure 4: the global time on combs, beside the fourth power through the longest of each."""
    sizes, rows = list(product(_GAMMAS, range(2, longest + 1, 2))), []
    for number, (gamma, length) in enumerate(sizes, start=1):
        progress(f"comb {number} of {len(sizes)}")
        pair = Walkers([networks.normal(networks.comb(length, gamma=gamma))] * 2)
        rows.append((gamma, length, len(pair.nodes), pair.global_time(start="together")))
    table = pd.DataFrame(rows, columns=["gamma", "length", "nodes", "global_time"])
    last = table.groupby("gamma")["global_time"].transform("last")
    drawings = {
        f"({panel}) $L_x = {length}$, $\\gamma = {gamma}$": Drawing(
            *drawing(networks.comb(length, gamma=gamma))
        )
        for (panel, length), gamma in product((("a", 4), ("b", 6)), (1, 2))
    }
    return PaperFigure(
        4, table.assign(fourth_power=last * (table["length"] / longest) ** 4), drawings
    )


def degree_bias(nodes: int, progress: Progress) -> PaperFigure:
    """Figure 5: degree-biased walkers on a scale-free graph, from stationary starts."""
    graph = networks.barabasi_albert(nodes)
    fixed = {"b": -1.0, "c": 0.0, "d": 1.0}
    # Only the three fixed walkers are kept, since each takes much memory.
    kept = {beta: Walker(networks.degree_biased(graph, beta)) for beta in fixed.values()}
    rows = []
    for number, beta in enumerate(_BETAS, start=1):
        progress(f"bias {number} of {len(_BETAS)}")
        walker = kept.get(beta) or Walker(networks.degree_biased(graph, beta))
        rows.append(
            ("a", "Both with the same bias", beta, beta, Walkers([walker] * 2).global_time())
        )
        for panel, other in fixed.items():
            time = Walkers([walker, kept[other]]).global_time()
            rows.append((panel, f"The second with bias {other:g}", beta, other, time))
    table = pd.DataFrame(rows, columns=["panel", "case", "beta_1", "beta_2", "global_time"])
    table["minimum"] = table["global_time"] == table.groupby("panel")["global_time"].transform(
        "min"
    )
    return PaperFigure(5, table.sort_values(["panel", "beta_1"], ignore_index=True))
