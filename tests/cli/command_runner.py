"""Running commands in this process, and in one of their own."""

import contextlib
import io
import json
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

from algebra.cli.main import main

ROOT = Path(__file__).parents[2]
COMMAND = [sys.executable, "-m", "algebra"]


class Done(NamedTuple):
    status: int
    out: str
    err: str


def run(*words):
    out, err = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        status = main([str(word) for word in words])
    return Done(status, out.getvalue(), err.getvalue())


def data(*words):
    done = run(*words, "--json")
    assert (done.status, done.err) == (0, "")
    return json.loads(done.out)


def spawn(*words, **options):
    return subprocess.run([*COMMAND, *words], capture_output=True, timeout=60, **options)
