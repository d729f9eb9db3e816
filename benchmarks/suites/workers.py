"""A long determinant on two cores, beside the same call on one."""

from __future__ import annotations

from functools import partial

from benchmarks.harness import Benchmark, Peer
from benchmarks.suites.det import agrees_at_a_point, dense, ours

BENCHMARKS = [
    Benchmark(
        "workers-det-x-110",
        dense(110, "x", 8, 20),
        partial(ours, workers=2),
        Peer("one worker", ours),
        target=1.7,
        check=agrees_at_a_point,
        cores=2,
    )
]
