import threading

import pytest
from threadpoolctl import threadpool_info, threadpool_limits

import bikemeet
from bikemeet.analysis import models
from bikemeet.analysis.alongside import alongside
from support.trip_files import rides, write


def test_a_job_is_followed_from_the_first_thread():
    halfway, seen = threading.Event(), []
    with alongside() as thread:
        job = thread.submit(lambda: (thread.advance(0.5), halfway.set(), "done")[-1])
        halfway.wait()
        assert thread.wait(job, "Working", lambda stage: seen.append((stage, stage.done))) == "done"
    assert seen == [("Working", 0.5)]


def test_an_offered_job_is_done_once_by_the_thread_that_is_free():
    busy = threading.Event()
    with alongside() as thread:
        taken = thread.offer(threading.current_thread)
        other = thread.submit(threading.current_thread).result()
        thread.submit(busy.wait)
        left = thread.offer(threading.current_thread)
        assert (taken(), left()) == (other, threading.main_thread())
        busy.set()


def test_helping_out_does_the_jobs_that_have_not_begun_without_waiting_for_the_other():
    began, busy, done = threading.Event(), threading.Event(), []
    with alongside() as thread:
        running = thread.offer(lambda: began.set() or busy.wait(60))
        began.wait()
        later = [thread.offer(lambda name=name: done.append(name) or name) for name in "ab"]
        thread.help_out()
        assert done == ["a", "b"]
        busy.set()
        assert [running(), *(result() for result in later)] == [True, "a", "b"]
    assert done == ["a", "b"]


def test_ctrl_c_calls_off_the_running_job_and_those_after_it():
    began, jobs = threading.Event(), []

    def interrupted():
        with alongside() as thread:

            def endless():
                while True:
                    began.set()
                    thread.advance(0)

            jobs.extend([thread.submit(endless), thread.submit(print)])
            began.wait()
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        interrupted()
    assert all(job.done() for job in jobs)


def test_long_stages_say_how_far_they_are_and_only_in_the_callers_thread(tmp_path):
    shares = {}

    def note(stage):
        assert threading.current_thread() is threading.main_thread()
        if getattr(stage, "total", 0):
            shares.setdefault(str(stage), []).append(stage)

    analysis = bikemeet.analyze(write(tmp_path / "trips.csv", rides(60)), progress=note)
    analysis.write(tmp_path / "report", progress=note)
    for name in ("Computing encounter times", "Forecasting the docks", "Writing the report"):
        done = [stage.done / stage.total for stage in shares[name]]
        assert done == sorted(done)
        assert 0.5 < done[-1] <= 1


def test_results_do_not_depend_on_how_the_jobs_are_shared(tmp_path, monkeypatch):
    trips, tables = write(tmp_path / "trips.csv", rides(60)), []
    for are_even in (False, True):
        monkeypatch.setattr(models, "_docks_are_half_the_work", lambda _, x=are_even: x)
        analysis = bikemeet.analyze(trips)
        tables.append([analysis.stations, analysis.encounters, analysis.od])
    assert tables[0][0]["od_rank_low"].notna().all()
    assert all(first.equals(second) for first, second in zip(*tables, strict=True))


def test_blas_gives_up_a_thread_until_the_block_ends():
    def threads():
        return {pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"}

    with threadpool_limits(2, "blas"):
        with alongside() as thread:
            thread.keep_a_core()
            assert threads() == {1}
        assert threads() == {2}
