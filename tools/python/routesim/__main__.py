"""Hands over to the `routesim` program, which the package carries."""

import os
import sys
from pathlib import Path


def main() -> None:
    """Replace this process by the program, with the same arguments."""
    program = Path(__file__).with_name("bin") / "routesim"
    os.execv(program, [str(program), *sys.argv[1:]])


if __name__ == "__main__":
    main()
