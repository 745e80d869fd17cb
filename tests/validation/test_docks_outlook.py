from datetime import date

from bikemeet.validation.docks_outlook import backtest_outlook
from support.docks import trips_in
from support.status import small_town


def test_the_outlook_beats_both_rules_in_a_generated_town(tmp_path):
    files, status = small_town(tmp_path, stations=10, trips=3_000, days=5)
    with trips_in(files, status=status) as data:
        earlier = data.between(date(2024, 4, 1), date(2024, 4, 3))
        scores = backtest_outlook(earlier, date(2024, 4, 4), date(2024, 4, 5))
        unseen = backtest_outlook(earlier, date(2024, 6, 1), date(2024, 6, 1))
    assert 0 < scores["empty_over_unchanged"] < 0.8
    assert 0 < scores["empty_over_usual"] < 1
    assert set(unseen.values()) == {None}
