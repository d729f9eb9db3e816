"""`python -m algebra`."""

import sys

from algebra.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
