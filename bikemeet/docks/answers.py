"""All that the chain says of each station, as one record, which a large store keeps."""

from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bikemeet.docks.chain import Floats, Integers
from bikemeet.docks.chances import ordinary_days
from bikemeet.docks.demand import DAY_FROM_DAWN, WEEKDAY
from bikemeet.docks.first_outage import hours_to_outage
from bikemeet.docks.targets import TARGET, dawn_targets
from bikemeet_ingest.store.memo import code_digest
from bikemeet_ingest.store.station_memo import by_station

_ANSWER = np.dtype([("days", float, (2, 24, 3)), ("targets", TARGET, 2), ("outage", float)])


def chain_answers(*inputs: NDArray[Any], store: Path | None) -> NDArray[np.void]:
    """Take the arguments of ``_solve``. A dock feels every trip, so few filters change them."""
    if store is None:
        return _solve(*inputs)
    code = code_digest(Path(__file__).parent, "numpy", "scipy")
    return by_station(_solve, inputs, answer=_ANSWER, code=code, store=store)


def _solve(
    sizes: Integers, can_fill: NDArray[np.bool_], stock: Floats, rates: Floats, mean_rates: Floats
) -> NDArray[np.void]:
    if (rates[:, 0] == rates[:, 1]).all():  # The dates hold one kind of day, which stands for both.
        rates = rates[:, :1]
    answers, from_dawn = np.empty(len(sizes), _ANSWER), rates[:, :, DAY_FROM_DAWN]
    answers["days"] = ordinary_days(sizes, stock, rates, mean_rates)
    answers["targets"] = targets = dawn_targets(sizes, can_fill, from_dawn)
    answers["outage"] = hours_to_outage(sizes, targets["bikes"][:, WEEKDAY], from_dawn[:, WEEKDAY])
    return answers
