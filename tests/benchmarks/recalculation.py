"""A full recalculation of each template, beside that of 1.0.0: `python -m tests.benchmarks.recalculation`.

It needs LibreOffice and the project's git history, and exits with 1 if a template has become slower.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

from dampcalc.files import built_file
from dampcalc.templates import TEMPLATES
from tests.support import tools

RELEASE = "2eb46a5"


def main():
    slower = False
    for name in TEMPLATES:
        with tempfile.TemporaryDirectory() as folder:
            old = Path(folder, "old.xlsx")
            old.write_bytes(subprocess.check_output(["git", "show", f"{RELEASE}:workbooks/{name}.xlsx"]))
            timer = "/usr/bin/python3", "-m", "tests.benchmarks.recalculation_uno", tools.program("soffice")
            then, now = json.loads(subprocess.check_output([*timer, old, built_file(f"{name}.xlsx")]))
        print(f"{name}: {1e3 * now:.0f} ms, against {1e3 * then:.0f} ms: {now / then:.2f} times")
        slower |= now > then
    return slower


if __name__ == "__main__":
    sys.exit(main())
