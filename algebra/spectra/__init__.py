"""Eigenproblems, matrix powers, QR and QZ iterations, and rank structure."""
