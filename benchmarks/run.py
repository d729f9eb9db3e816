"""Time algebra beside its peers, check the answers, and print a Markdown table.

Each side runs in a process of its own, on one core unless the benchmark says otherwise. Parsing is
outside the clock. Times are the best of up to five calls. The ratio is the peer's time over ours.
The exit status is 1 when an answer is wrong, a run fails or a ratio is below its target.

Peers are found on PATH, or through the variables GP, SINGULAR and MSOLVE.
"""

from __future__ import annotations

import argparse
import signal
import sys
from collections.abc import Sequence
from dataclasses import replace

from benchmarks.harness import Benchmark, Growth, declared, suite_names
from benchmarks.measure import Measurement, Request, measure

COMPARISON = "workload|ours|first call|peer|peer's time|ratio|target|our memory|verdict"
GROWTH = "job|size|time|time ×|memory|memory ×|verdict"


def compare(case: Benchmark, request: Request, peer_limit: float) -> tuple[list[str], bool]:
    """One row of the comparison, and whether it passes."""
    ours = measure(request)
    if ours.status != "done":
        return [case.name, _time(ours), *[""] * 6, ours.status.upper()], False
    peer = Measurement("absent")
    if case.peer:
        peer = measure(replace(request, side="peer", limit=peer_limit))
    ratio = peer.best / ours.best if peer.status in ("done", "timeout") else None
    verdict = _verdict(case, ours, peer, ratio)
    cells = [
        case.name,
        _time(ours),
        _seconds(ours.first),
        case.peer.name if case.peer else "",
        _time(peer),
        "" if ratio is None else ("> " if peer.status == "timeout" else "") + _figure(ratio),
        "" if case.target is None else _figure(case.target),
        f"{ours.megabytes:.0f} MB",
        verdict,
    ]
    return cells, not verdict.isupper()


def grow(case: Growth, request: Request) -> tuple[list[str], bool]:
    """One row of the growth table, and whether it passes."""
    small, large = (measure(replace(request, size=size)) for size in case.sizes)
    cells = [
        case.name,
        f"{case.what} {case.sizes[0]} → {case.sizes[1]}",
        f"{_time(small)} → {_time(large)}",
    ]
    if {small.status, large.status} != {"done"}:
        return [*cells, "", "", "", "FAILED"], False
    verdict = {True: "ok", False: "WRONG ANSWER", None: "unchecked"}[
        small.checked and large.checked
    ]
    cells += [
        _figure(large.best / small.best),
        f"{small.megabytes:.0f} → {large.megabytes:.0f} MB",
        _figure(large.megabytes / small.megabytes),
        verdict,
    ]
    return cells, not verdict.isupper()


def _verdict(case: Benchmark, ours: Measurement, peer: Measurement, ratio: float | None) -> str:
    """Failures are in capitals."""
    compared = ours.answer is not None and peer.answer is not None
    if ours.checked is False or (compared and ours.answer != peer.answer):
        return "WRONG ANSWER"
    if peer.status == "failed":
        return "PEER FAILED"
    if ratio is not None and case.target is not None and ratio < case.target:
        return "raise --peer-limit" if peer.status == "timeout" else "BELOW TARGET"
    return "ok" if ours.checked or compared else "unchecked"


def _time(measurement: Measurement) -> str:
    seconds = _seconds(measurement.best)
    words = {"done": seconds, "timeout": f"> {seconds}", "missing": "not installed", "absent": ""}
    return words.get(measurement.status, "failed")


def _seconds(seconds: float) -> str:
    return f"{_figure(seconds)} s" if seconds >= 1 else f"{_figure(seconds * 1000)} ms"


def _figure(value: float) -> str:
    return f"{value:.0f}" if value >= 100 else f"{value:.3g}"


def _print_row(cells: Sequence[str]) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def _options(arguments: Sequence[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="python -m benchmarks.run",
        description=__doc__,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("prefixes", nargs="*", metavar="PREFIX", help="run the workloads whose names start so")
    add("--suite", action="append", choices=suite_names(), help="load only this suite")
    add("--list", action="store_true", help="print the names and run nothing")
    add("--growth", action="store_true", help="time and memory at ten times the input size")
    add("--seed", default="0", help="selects the random inputs")
    add("--limit", type=float, default=300, help="seconds allowed for a call of ours (300)")
    add("--peer-limit", type=float, default=60, help="seconds allowed for a peer's call (60)")
    return parser.parse_args(arguments)


def main(arguments: Sequence[str] | None = None) -> int:
    options = _options(arguments)
    chosen = [
        (case, Request(suite, name, "ours", options.seed, options.limit))
        for suite in options.suite or suite_names()
        for name, case in declared(suite, growth=options.growth).items()
        if name.startswith(tuple(options.prefixes) or "")
    ]
    if not chosen:
        print("no workload has such a name: see --list", file=sys.stderr)
        return 2
    if options.list:
        print("\n".join(case.name for case, _ in chosen))
        return 0
    header = (GROWTH if options.growth else COMPARISON).split("|")
    _print_row(header)
    _print_row(["---"] * len(header))
    failures = 0
    for case, request in chosen:
        row = grow(case, request) if options.growth else compare(case, request, options.peer_limit)
        _print_row(row[0])
        failures += not row[1]
    return 1 if failures else 0


if __name__ == "__main__":
    # Unwinding on SIGTERM ends the measurement in progress too.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))
    sys.exit(main())
