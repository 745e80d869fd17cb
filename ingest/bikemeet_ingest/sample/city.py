"""The stations of a generated city, and what draws riders to each."""

import numpy as np
import pandas as pd

# Open farmland, so that nobody takes the city for a real one.
CENTRE_LAT, CENTRE_LON = 39.62, -98.41
KM_PER_DEGREE = 111.2
BLOCK_KM = 0.33
STREETS = (
    *("Alder", "Birch", "Cedar", "Dogwood", "Elm", "Fir", "Ginkgo", "Hazel", "Ivy", "Juniper"),
    *("Katsura", "Larch", "Maple", "Nutmeg", "Oak", "Pine", "Quince", "Rowan", "Spruce", "Tupelo"),
)


def lay_out_stations(count: int, rng: np.random.Generator) -> pd.DataFrame:
    """Place stations on street corners around a centre of jobs, with homes on a hill."""
    side = int(np.ceil(np.sqrt(2 * count))) + 1
    avenue, street = np.divmod(np.arange(side**2), side)
    x, y = (avenue - side / 2) * BLOCK_KM, (street - side / 2) * BLOCK_KM
    # Corners near the centre are likelier to get a station.
    chosen = np.sort(np.argsort(np.hypot(x, y) * rng.lognormal(0, 0.3, side**2))[:count])
    x, y = (axis[chosen] + rng.normal(0, 0.04, count) for axis in (x, y))
    radius = BLOCK_KM * side / 2

    def near(east: float, north: float, width: float) -> pd.Series:
        return pd.Series(np.exp(-((np.hypot(x / radius - east, y / radius - north) / width) ** 2)))

    def scatter() -> pd.Series:
        return pd.Series(rng.lognormal(0, 0.45, count))

    return pd.DataFrame(
        {
            "station": np.arange(count),
            "old_id": [str(3000 + number) for number in range(count)],
            "new_id": [f"GC{number + 1:04}" for number in range(count)],
            "name": [_corner_name(street[corner], avenue[corner]) for corner in chosen],
            "x": x,
            "y": y,
            "lat": np.round(CENTRE_LAT + y / KM_PER_DEGREE, 7),
            "lon": np.round(CENTRE_LON + x / (KM_PER_DEGREE * np.cos(np.radians(CENTRE_LAT))), 7),
            "jobs": (0.2 + 4 * near(0.05, -0.1, 0.25) + 2 * near(-0.45, 0.3, 0.15)) * scatter(),
            "homes": (1.2 - near(0.05, -0.1, 0.3)) * scatter(),
            "shops": (0.4 + near(0, 0, 0.5) + 1.5 * near(0.2, -0.55, 0.2)) * scatter(),
            "height": near(0.45, 0.5, 0.5),
        }
    )


def _corner_name(street: int, avenue: int) -> str:
    lap, name = divmod(street, len(STREETS))
    return f"{STREETS[name]}{f' {lap + 1}' if lap else ''} St & {avenue + 1} Ave"
