import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bikemeet_reports.page.scales import diverging, logarithmic

POSITIVE = st.lists(st.floats(1e-9, 1e70), min_size=1, max_size=20)


def legend_colour(colouring, value):
    """Read a value's colour off the legend, as a person would."""
    return next(
        step.colour for step in colouring.steps if not step.label or value < float(step.label)
    )


@given(POSITIVE)
def test_a_log_scale_agrees_with_its_legend(values):
    colouring = logarithmic(pd.Series(values), "magma", unit="", missing="", say=str)
    assert 2 <= len(colouring.steps) <= 7
    assert colouring.colours == [legend_colour(colouring, value) for value in values]


@given(st.lists(st.floats(-1e6, 1e6), max_size=20))
def test_a_diverging_scale_is_symmetric_and_agrees_with_its_legend(values):
    colouring = diverging(pd.Series(values, dtype=float), unit="", say=str)
    breaks = [float(step.label) for step in colouring.steps[:-1]]
    assert breaks == [-each for each in reversed(breaks)]
    assert colouring.colours == [legend_colour(colouring, value) for value in values]


def test_stations_with_few_trips_do_not_stretch_a_scale():
    times = pd.Series([100, 300, 900, 1e15])
    colouring = logarithmic(times, "magma", unit="", missing="", typical=times < 1000)
    assert len(set(colouring.colours[:3])) == 3


@pytest.mark.parametrize(("value", "label"), [(np.inf, "Never"), (np.nan, "Unknown")])
def test_a_value_off_the_scale_has_its_own_swatch(value, label):
    colouring = logarithmic(pd.Series([10, 1000, value]), "magma", unit="", missing="Unknown")
    assert colouring.swatches == [(colouring.colours[2], label)]
