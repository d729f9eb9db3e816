"""One module an area, each with a list `BENCHMARKS` and optionally a list `GROWTH`."""
