"""Find the weight among an edge's named attributes."""

from collections.abc import Hashable, Mapping, Sequence

from bikemeet.engine.inputs import names
from bikemeet.networks.files.account import Account, shown
from bikemeet.networks.files.headers import measures_nothing
from bikemeet.networks.files.weights import as_weight


def attribute_weights(
    edges: Sequence[tuple[Hashable, Hashable, Mapping[str, object]]], account: Account
) -> list[float]:
    """Return the attribute that was asked for, in any case of letters, or else 1."""
    samples = {str(key): str(value) for _, _, data in edges for key, value in data.items()}
    numeric = [
        key
        for key, value in samples.items()
        if as_weight(value) is not None and not measures_nothing(key)
    ]
    alike = [key for key in samples if account.weight and key.lower() == account.weight.lower()]
    name = account.weight if account.weight in alike else next(iter(alike), None)
    if name is None:
        if account.names_weight:
            remedy = f"Choose {names(numeric)}" if numeric else "Leave it out"
            raise account.refusal(f"no edge has {account.weight!r} for --weight. {remedy}.")
        offer = f" (--weight could name {names(numeric)})" if numeric and account.weight else ""
        account.facts.append(f"no weights{offer}")
        return [1.0] * len(edges)
    weights = []
    for origin, end, data in edges:
        # 1 is the usual default of a weight, but would be an odd length or speed.
        value = str(data.get(name, "" if account.names_weight else 1))
        if (weight := as_weight(value)) is None:
            fault = f"{shown(value)} is not a weight" if value else f"{name!r} is missing"
            raise account.refusal(
                f"on the edge from {origin!r} to {end!r}, {fault}. Give a number, at least 0."
            )
        weights.append(weight)
    if lacking := sum(name not in data for _, _, data in edges):
        account.doubt(f"{lacking:,} of {len(edges):,} edges have no {name!r}, and count as 1.")
    account.facts.append(f"weights from {name!r}")
    return weights
