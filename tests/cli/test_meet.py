import shlex

from bikemeet.cli.meet import meet
from support.cli import run


def test_the_words_give_the_median_the_days_and_what_they_assume(town):
    arguments = "meet", town, "--start", "S0", "--start", "S3"
    result, words = run(*arguments, "--json").json, " ".join(run(*arguments).stdout.split())
    assert f"(median {result['median_time']:g}, 90th percentile {result['p90_time']:g})" in words
    assert "at an assumed 4 trips a bike a day, and the chance within 30 days is" in words
    assert result["mean_days"] == result["mean_time"] / 4


def test_the_examples_work_on_jersey_city(real_data):
    examples = [line for line in meet.__doc__.splitlines() if "bikemeet meet trips/" in line]
    assert len(examples) == 2
    for example in examples:
        outcome = run("meet", real_data / "citibike/jc-2024", *shlex.split(example)[3:])
        assert "first meet after" in outcome.stdout
