"""Pictures of the algorithms. matplotlib is imported only when one is drawn."""
