"""Timings beside other systems. Run `python -m benchmarks.run --help`."""
