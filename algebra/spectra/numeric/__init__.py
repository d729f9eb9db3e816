"""QR and QZ iterations in multiprecision floating point, and proofs of their results."""
