"""The command for walkers on any graph."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from bikemeet.cli import options as opt
from bikemeet.cli import terminal

if TYPE_CHECKING:
    from bikemeet.walking import Walk


def walk(
    network: Annotated[
        str, typer.Argument(metavar="NETWORK", help="A named graph, an edge list or GraphML.")
    ],
    walker: Annotated[
        list[str] | None,
        typer.Option(
            "--walker",
            "-w",
            metavar="STRATEGY",
            help="normal, levy:ALPHA or biased:BETA. Repeat for each walker; two normal if none.",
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
        typer.Option("--directed", metavar="", help="Read each line of an edge list as one way."),
    ] = False,
    top: Annotated[int, typer.Option(min=1, metavar="N", help="Print at most N nodes.")] = 50,
    out: Annotated[
        Path | None,
        typer.Option("--out", "-o", metavar="DIR", help="Write walk.csv and walk.png there."),
    ] = None,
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
    Examples:
      bikemeet walk cayley:46 --start 45 --start 46 --out tree
      bikemeet walk ring:101 --walker normal --walker levy:1.5 --start 1
      bikemeet walk streets.graphml -w biased:-0.5 -w normal --mode async
    """
    from bikemeet import walking

    with terminal.progress(quiet=quiet) as progress:
        result = walking.walk(
            network,
            walker or ["normal"] * max(2, len(start or ())),
            mode=mode,
            start=start or (),
            directed=directed,
            first_meeting=first_meeting,
            progress=progress,
        )
        picture = result.write(out) if out else None
    if as_json:
        terminal.show_json({**result.summary, "times": result.nodes.to_dict("records")})
        return
    _show(result, top)
    if picture:
        terminal.say(f"\nWrote {picture} and {picture.with_suffix('.csv')}")


def _show(result: "Walk", top: int) -> None:
    summary, nodes = result.summary, result.nodes
    terminal.say(f"{result.describe()}: {summary['nodes']:,} nodes, {summary['edges']:,} edges.")
    terminal.say(f"Steps to meet at a node, averaged over nodes: {_digits(summary['global_time'])}")
    if "first_meeting_time" in summary:
        terminal.say(f"Steps to meet anywhere: {_digits(summary['first_meeting_time'])}")
    if summary["global_time"] == float("inf"):
        terminal.say("Moving in step keeps them out of phase. Try other starts, or --mode async.")
    title = "Meeting at each node"
    if len(nodes) > top:
        title, nodes = f"The {top} quickest meetings", nodes.nsmallest(top, "mean_time")
    terminal.show_table(
        title,
        ["Node", "Mean steps", "Standard deviation", "Chance of meeting first"][: nodes.shape[1]],
        ([str(node), *map(_digits, values)] for node, *values in nodes.itertuples(index=False)),
        left=("Node",),
    )


def _digits(value: float) -> str:
    return "never" if value == float("inf") else f"{value:,.9g}"
