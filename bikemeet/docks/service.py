"""Which stations opened or closed during the period."""

import numpy as np
from numpy.typing import NDArray

SILENT_DAYS = 7
MISSED_TRIPS = 30
TRIPS_TO_JUDGE = 20


def service_days(
    events: NDArray[np.float64], traffic: NDArray[np.float64]
) -> tuple[NDArray[np.bool_], NDArray[np.str_]]:
    """Return the days (columns) each station was in service, and ``open``, ``new`` or ``closed``.

    Silence at the start or the end counts as out of service when it lasts a week, and the station's
    usual share of the traffic would have given it 30 trips meanwhile.
    """
    used = events > 0
    before = ~np.logical_or.accumulate(used, axis=1)
    after = ~np.logical_or.accumulate(used[:, ::-1], axis=1)[:, ::-1]
    total = events.sum(axis=1)
    share = total / np.maximum((~before & ~after) @ traffic, 1)

    def out_of_service(silent: NDArray[np.bool_]) -> NDArray[np.bool_]:
        long = silent.sum(axis=1) >= SILENT_DAYS
        return np.asarray(
            long & (share * (silent @ traffic) >= MISSED_TRIPS) & (total >= TRIPS_TO_JUDGE)
        )

    new, closed = out_of_service(before), out_of_service(after)
    in_service = ~(before & new[:, None]) & ~(after & closed[:, None])
    return in_service, np.select([closed, new], ["closed", "new"], "open")
