"""Exact eigenvalues, Jordan forms, closed-form powers and polynomial eigenproblems."""
