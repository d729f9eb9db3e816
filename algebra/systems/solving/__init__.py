"""Zero-dimensional systems: the univariate representation, its proof and the solutions."""
