"""Smith, Hermite and Frobenius normal forms, and the questions they answer."""
