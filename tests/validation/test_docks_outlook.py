from datetime import date, timedelta

import pytest

from bikemeet.docks.track_record import OUTLOOK_OVER_UNCHANGED
from bikemeet.validation.docks_outlook import backtest_outlook
from support.docks import trips_in
from support.status import REAL_SETS, small_town


def test_the_outlook_beats_both_rules_in_a_generated_town(tmp_path):
    files, status = small_town(tmp_path, stations=10, trips=3_000, days=5)
    with trips_in(files, status=status) as data:
        earlier = data.between(date(2024, 4, 1), date(2024, 4, 3))
        scores = backtest_outlook(earlier, date(2024, 4, 4), date(2024, 4, 5))
        unseen = backtest_outlook(earlier, date(2024, 6, 1), date(2024, 6, 1))
    assert 0 < scores["empty_over_unchanged"] < 0.8
    assert 0 < scores["empty_over_usual"] < 1
    assert set(unseen.values()) == {None}


def test_the_outlook_meets_its_targets_on_real_archives_and_says_so(real_data):
    over_unchanged = []
    for paths, *days in REAL_SETS.values():
        first, split, last = map(date.fromisoformat, days)
        with trips_in([real_data / path for path in paths], from_date=first, to_date=last) as data:
            scores = backtest_outlook(data.between(first, split - timedelta(1)), split, last)
        assert max(scores["empty_over_usual"], scores["full_over_usual"]) <= 0.9
        over_unchanged += [scores["empty_over_unchanged"], scores["full_over_unchanged"]]
    assert max(over_unchanged) <= 0.65
    found = min(over_unchanged), max(over_unchanged)
    assert found == pytest.approx(OUTLOOK_OVER_UNCHANGED, abs=0.006)
