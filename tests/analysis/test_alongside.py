import threading

import pytest

from bikemeet.analysis.alongside import alongside


def test_a_job_is_followed_from_the_first_thread():
    halfway, seen = threading.Event(), []
    with alongside() as thread:
        job = thread.submit(lambda: (thread.advance(0.5), halfway.set(), "done")[-1])
        halfway.wait()
        assert thread.wait(job, "Working", lambda stage: seen.append((stage, stage.done))) == "done"
    assert seen == [("Working", 0.5)]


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
