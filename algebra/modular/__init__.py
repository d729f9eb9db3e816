"""Primes, bounds, Chinese remaindering, interpolation and the map over primes."""
