"""Work in a second thread, which the first can follow and call off.

The docks are mostly small array operations and the engine mostly large ones, so they share two
cores well. The user's ``progress`` is only ever called from the first thread.
"""

from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from functools import cache
from typing import Any, TypeVar

from bikemeet.engine.arrays import blas_libraries, blas_threads
from bikemeet_ingest.progress import Progress, Stage, Step

Result = TypeVar("Result")


class Alongside:
    """Runs the jobs given to ``submit`` in turn. A job reports to ``advance``."""

    def __init__(self, pool: ThreadPoolExecutor, until_the_end: ExitStack) -> None:
        self.submit = pool.submit
        self.is_called_off = False
        self._share = 0.0
        self._offers: dict[Future[Any], Callable[[], object]] = {}
        self._until_the_end = until_the_end
        self._blas = blas_libraries()  # Found before the thread starts, which is safe.

    def keep_a_core(self) -> None:
        """Take a thread from BLAS, whose threads all spin while one of them waits for a core."""
        if (threads := blas_threads()) > 1:
            self._until_the_end.enter_context(self._blas.limit(limits=threads - 1))

    def offer(self, job: Callable[[], Result]) -> Callable[[], Result]:
        """Queue a job, and return a function for its result, which runs it if it has not begun."""
        queued = self.submit(job)
        result = self._offers[queued] = cache(lambda: job() if queued.cancel() else queued.result())
        return result

    def help_out(self) -> None:
        """Do the offered jobs that have not begun. The longest should have been offered first."""
        for queued, result in self._offers.items():
            if queued.cancel():
                result()

    def advance(self, share: float) -> None:
        if self.is_called_off:
            raise CancelledError
        self._share = share

    def wait(self, job: Future[Result], name: str, progress: Progress) -> Result:
        """Announce a job, with how far it is, and return its result."""
        progress(Stage(name, 0, 1, running=Step(1, lambda: self._share)))
        return job.result()


@contextmanager
def alongside() -> Iterator[Alongside]:
    """Leave no job running after the block, even if an error or Ctrl-C ends it."""
    pool = ThreadPoolExecutor(1)
    with ExitStack() as until_the_end:
        thread = Alongside(pool, until_the_end)
        try:
            yield thread
        finally:
            thread.is_called_off = True
            pool.shutdown(cancel_futures=True)
