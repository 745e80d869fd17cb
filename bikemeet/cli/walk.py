"""The command for walkers on any graph."""

import math
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from bikemeet.cli import options as opt
from bikemeet.cli import terminal

if TYPE_CHECKING:
    from bikemeet.walking import Walk

Format = Annotated[
    Literal["png", "pdf", "svg"], typer.Option(help="The pictures' format; each is fit for print.")
]

_FILES = "Reading a file"
_HEADINGS = {
    "node": "Node",
    "mean_time": "Mean steps",
    "sd_time": "Standard deviation",
    "first_meeting": "Chance of meeting first",
    "median_time": "Median",
    "p90_time": "90th percentile",
}


def walk(
    network: Annotated[
        str, typer.Argument(metavar="NETWORK", help="A named graph, or a file (see above).")
    ],
    walker: Annotated[
        list[str] | None,
        typer.Option(
            "--walker",
            "-w",
            metavar="STRATEGY",
            help="normal, levy:ALPHA, biased:BETA or reset:GAMMA (back to its start; also as in "
            "levy:2+reset:0.1). Repeat for each walker; two normal if none.",
        ),
    ] = None,
    mode: Annotated[
        Literal["sync", "async"], typer.Option(help="All walkers move at each step, or one does.")
    ] = "sync",
    start: Annotated[
        list[str] | None,
        typer.Option(metavar="NODE", help="One for each walker, or one for all; else stationary."),
    ] = None,
    first_meeting: Annotated[
        bool,
        typer.Option(
            "--first-meeting", metavar="", help="Also say when and where they first meet."
        ),
    ] = False,
    directed: Annotated[
        bool,
        typer.Option(
            "--directed",
            metavar="",
            help="Read each line of an edge list as one way.",
            rich_help_panel=_FILES,
        ),
    ] = False,
    weight: Annotated[
        str,
        typer.Option(
            metavar="NAME",
            help="The attribute or column (or its number) that holds the weights, or none.",
            rich_help_panel=_FILES,
        ),
    ] = "weight",
    header: Annotated[
        bool | None,
        typer.Option(
            metavar="",
            help="Whether an edge list's first line names its columns; else worked out.",
            rich_help_panel=_FILES,
        ),
    ] = None,
    read_as: Annotated[
        Literal["edges", "matrix", "adjlist"] | None,
        typer.Option(
            metavar="KIND",
            help="edges, matrix or adjlist; else worked out.",
            rich_help_panel=_FILES,
        ),
    ] = None,
    largest_component: Annotated[
        bool,
        typer.Option(
            "--largest-component",
            metavar="",
            help="Keep only the most nodes that can all reach one another.",
            rich_help_panel=_FILES,
        ),
    ] = False,
    top: Annotated[int, typer.Option(min=1, metavar="N", help="Print at most N nodes.")] = 50,
    out: Annotated[
        Path | None,
        typer.Option("--out", "-o", metavar="DIR", help="Write the times and two pictures there."),
    ] = None,
    format: Format = "png",
    force: opt.Force = False,
    as_json: opt.Json = False,
    quiet: opt.Quiet = False,
) -> None:
    """Say when random walkers meet at each node of a graph.

    \b
    Named graphs, with nodes numbered from 1:
      path:NODES  ring:NODES  cayley:NODES,coordination=3  comb:LENGTH,gamma=1
      watts-strogatz:NODES,neighbours=4,rewiring=0.1,seed=0
      barabasi-albert:NODES,links=2,seed=0

    \b
    Files: an edge list, an adjacency matrix or list, Matrix Market, GraphML,
    GEXF, GML, Pajek, graph6 or networkx's JSON.

    \b
    Examples:
      bikemeet walk cayley:46 --start 45 --start 46 --out tree
      bikemeet walk ring:101 --walker normal --walker levy:1.5 --start 1
      bikemeet walk comb:8 -w reset:0.05 -w biased:-0.5 --start 1 --mode async
      bikemeet walk streets.graphml --weight length --largest-component
    """
    from bikemeet import walking

    if out:
        walking.Walk.check_destination(out, format=format, force=force)
    with terminal.progress(quiet=quiet) as progress:
        result = walking.walk(
            network,
            walker or ["normal"] * max(2, len(start or ())),
            mode=mode,
            start=start or (),
            directed=directed,
            weight=None if weight.lower() == "none" else weight,
            header=header,
            read_as=read_as,
            largest_component=largest_component,
            first_meeting=first_meeting,
            progress=progress,
        )
        files = result.write(out, format=format, force=force) if out else []
    terminal.warn(*result.summary["warnings"])
    if as_json:
        terminal.show_json({**result.summary, "times": result.nodes.to_dict("records")})
        return
    _show(result, top)
    if files:
        terminal.say(f"\nWrote {', '.join(path.name for path in files)} in {out}")


def _show(result: "Walk", top: int) -> None:
    summary, nodes = result.summary, result.nodes
    terminal.say(f"{result.describe()}: {summary['nodes']:,} nodes, {summary['edges']:,} edges.")
    if summary["read_as"]:
        terminal.say(f"Read as {summary['read_as']}.")
    terminal.say(f"Steps to meet at a node, averaged over nodes: {_digits(summary['global_time'])}")
    if "first_meeting_time" in summary:
        mean, median, p90 = (
            _digits(summary[f"first_meeting_{key}"]) for key in ("time", "median", "p90")
        )
        terminal.say(f"Steps to meet anywhere: {mean} (median {median}, 90th percentile {p90})")
    if summary["global_time"] == math.inf:
        terminal.say("Moving in step keeps them out of phase. Try other starts, or --mode async.")
    title = "Meeting at each node"
    if len(nodes) > top:
        title = f"The {top} quickest meetings"
        nodes = nodes.sort_values("mean_time", kind="stable").head(top)
    terminal.show_table(
        title,
        [_HEADINGS[column] for column in nodes.columns],
        ([str(node), *map(_digits, values)] for node, *values in nodes.itertuples(index=False)),
        left=("Node",),
    )


def _digits(value: float) -> str:
    return "unknown" if math.isnan(value) else "never" if value == math.inf else f"{value:,.9g}"
