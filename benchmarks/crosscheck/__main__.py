"""Compare the public functions with PARI, Singular and msolve on seeded, degenerate inputs.

A job's inputs have the seeds S to S + N - 1. To see one input again: --seed S --count 1 JOB.
The exit status is 1 if an answer differs, or if ours raises, crashes or runs out of time.
"""

from __future__ import annotations

import argparse
import sys
import textwrap
from collections import Counter

from benchmarks.crosscheck.jobs import GENERATORS, case_for
from benchmarks.crosscheck.running import OURS, PEERS, outcomes
from benchmarks.harness import MissingPeer
from benchmarks.peers import program

_PROGRAMS = {"PARI": ["gp"], "Singular": ["Singular", "gp"], "msolve": ["msolve"]}


def main() -> int:
    parser = argparse.ArgumentParser("python -m benchmarks.crosscheck", description=__doc__)
    parser.add_argument("jobs", nargs="*", metavar="JOB", help=f"of {', '.join(GENERATORS)}")
    parser.add_argument("--count", type=int, default=1000, metavar="N", help="inputs for each job")
    parser.add_argument("--seed", type=int, default=0, metavar="S", help="the first seed")
    parser.add_argument("--limit", type=float, default=30, help="seconds for a system on an input")
    options = parser.parse_args()
    if unknown := [job for job in options.jobs if job not in GENERATORS]:
        parser.error(f"there is no job {unknown[0]}: choose from {', '.join(GENERATORS)}")
    if not (peers := [name for name in PEERS if _is_installed(name)]):
        parser.error("no peer is installed")
    tallies: dict[tuple[str, str], Counter[str]] = {}
    for job in options.jobs or GENERATORS:
        if options.count == 1:
            print(f"{job}, seed {options.seed}: {case_for(job, options.seed)}", flush=True)
        seeds = range(options.seed, options.seed + options.count)
        for outcome in outcomes(job, seeds, peers, options.limit):
            tallies.setdefault((job, outcome.system), Counter())[outcome.verdict] += 1
            if outcome.detail:
                print(f"--seed {outcome.seed} --count 1 {job}: {outcome.system} {outcome.verdict}")
                print(textwrap.indent(outcome.detail, "    "), flush=True)
    print(_table(tallies))
    ours_failed = any(tally["failed"] for (_, name), tally in tallies.items() if name == OURS)
    return int(ours_failed or any(tally["differed"] for tally in tallies.values()))


def _is_installed(peer: str) -> bool:
    try:
        return all(map(program, _PROGRAMS[peer]))
    except MissingPeer as missing:
        print(f"{peer} is left out: {missing} is not installed", file=sys.stderr)
        return False


def _table(tallies: dict[tuple[str, str], Counter[str]]) -> str:
    """Our own row has all of a job's inputs. A peer's has those that it was asked about."""
    rows = [("job", "system", "inputs", "disagreements", "no answer"), ("---",) * 5]
    for (job, system), tally in tallies.items():
        differed = "" if system == OURS else tally["differed"]
        rows.append((job, system, tally.total() - tally["skipped"], differed, tally["failed"]))
    return "\n".join("| {:13} | {:8} | {:>6} | {:>13} | {:>9} |".format(*row) for row in rows)


if __name__ == "__main__":
    sys.exit(main())
