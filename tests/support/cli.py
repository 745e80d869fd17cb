"""Running the command line inside the test's process."""

import io
import json
import signal
import sys
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import dataclass
from unittest import mock

from bikemeet.cli import main


@dataclass
class Outcome:
    status: int
    stdout: str
    stderr: str

    @property
    def json(self):
        assert self.status == 0, self.stderr
        return json.loads(self.stdout)


def run(*arguments):
    status, stdout, stderr = 0, io.StringIO(), io.StringIO()
    with (
        mock.patch.object(sys, "argv", ["bikemeet", *map(str, arguments)]),
        mock.patch.object(signal, "signal"),
        redirect_stdout(stdout),
        redirect_stderr(stderr),
    ):
        try:
            main()
        except SystemExit as stop:
            status = stop.code
    return Outcome(status, stdout.getvalue(), stderr.getvalue())
