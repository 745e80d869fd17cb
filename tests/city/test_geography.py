import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.spatial.distance import cdist

from bikemeet.city.geography import distance_decay, positions
from bikemeet_ingest.networks import Network


def test_distances_hold_across_the_date_line_and_unknown_places_stay_unknown():
    places = positions(pd.DataFrame({"lat": [0, 0, np.nan], "lon": [179.95, -179.95, 3]}))
    km = cdist(places, places)[0]
    assert km[1] == pytest.approx(40_075.017 / 3600, rel=1e-6)
    assert np.isnan(km[2])


@pytest.mark.parametrize("power", [1.5, 2.5])
def test_the_fit_recovers_a_power_law(power):
    angle = np.linspace(0, 2 * np.pi, 300, endpoint=False)
    places = 10 * np.column_stack([np.cos(angle), np.sin(angle), 0 * angle])
    counts = np.maximum(cdist(places, places), 1) ** -power
    decay = distance_decay([Network(1, np.arange(300), sparse.csr_array(counts))], places)
    assert decay.exponent == pytest.approx(-power, abs=0.02)
