"""What the tests of the Python module share."""

import json
import os
import subprocess
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = os.environ.get("HELICHECK_PROGRAM", "helicheck")


def program_json(*arguments: str) -> Any:
    """What the program prints for these arguments, which must succeed."""
    done = subprocess.run([PROGRAM, *arguments, "--json"], capture_output=True, check=True)
    return json.loads(done.stdout)
