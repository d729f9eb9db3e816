"""The entry point: parse, compute under supervision, then write."""

from __future__ import annotations

import re
import sys
from argparse import Namespace
from collections.abc import Sequence
from contextlib import ExitStack, suppress
from functools import partial

from algebra.cli.answers import Output, render
from algebra.cli.arguments import parse_arguments
from algebra.cli.inputs import load_sources
from algebra.cli.output import check_destination, prepare_streams, text_width, write_file, write_to
from algebra.cli.supervisor import Stopped, run_here, supervise
from algebra.errors import AlgebraError
from algebra.modular.prime_map import Progress, execution
from algebra.rings.limits import limits

BAD_INPUT, INTERRUPTED, CLOSED_PIPE = 2, 130, 141
_KEYWORD = re.compile(r"(?<= )(method|variables|where|ring)=(?:'(\w+)'|(?=[ ,:]|$))")


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command and return its exit status.

    Given `argv`, it is being called from Python, and forks only to enforce a timeout.
    """
    prepare_streams()
    arguments = Namespace()
    try:
        arguments = parse_arguments(sys.argv[1:] if argv is None else argv)
        for path in filter(None, (arguments.output, arguments.plot)):
            check_destination(path)
        arguments.width = text_width(arguments.output)
        job = partial(_compute, arguments)
        is_supervised = argv is None or arguments.timeout is not None
        _write(arguments, supervise(job, arguments.timeout) if is_supervised else run_here(job))
    except AlgebraError as error:
        return _complain(f"error: {_with_flags(str(error), arguments)}", BAD_INPUT)
    except Stopped as stop:
        return _complain(stop.reason, stop.status)
    except KeyboardInterrupt:
        return _complain("interrupted", INTERRUPTED)
    except BrokenPipeError:
        return CLOSED_PIPE
    except SystemExit as request:  # from --help and --version
        return int(request.code or 0)
    return 0


def _compute(arguments: Namespace, progress: Progress) -> Output:
    with limits(**dict(arguments.limit)), ExitStack() as stack:
        load_sources(arguments)
        progress(0, None)  # only now, or the bar would cross what the user is typing
        if arguments.plot is not None:
            from algebra.teach.plots.canvas import check_canvas

            check_canvas(None)  # a missing extra is reported before the work
        executor = None
        if arguments.scheduler is not None:
            from algebra.modular.cluster import dask_executor

            executor = stack.enter_context(dask_executor(arguments.scheduler))
        with execution(workers=arguments.workers, executor=executor, progress=progress):
            return render(arguments.run(arguments), arguments)


def _write(arguments: Namespace, output: Output) -> None:
    text, picture = output
    if picture is not None:
        write_file(arguments.plot, picture)
    if arguments.output is None:
        write_to(sys.stdout, text + "\n")
    else:
        write_file(arguments.output, f"{text}\n".encode())


def _with_flags(message: str, arguments: Namespace) -> str:
    """The library advises keywords, such as method='auto', and here they are flags."""

    def flag(match: re.Match[str]) -> str:
        name, value = match.groups()
        return f"--{name} {value or ''}".rstrip() if hasattr(arguments, name) else match[0]

    # Later lines quote the input.
    cause, newline, excerpt = message.partition("\n")
    return _KEYWORD.sub(flag, cause) + newline + excerpt


def _complain(message: str, status: int) -> int:
    with suppress(BrokenPipeError, AlgebraError):
        write_to(sys.stderr, f"algebra: {message}\n")
    return status
