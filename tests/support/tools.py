"""Outside tools and data. A missing tool or file skips a test on a desk, and fails it in CI, which is on Linux."""

import importlib
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
DATA = ROOT.parent / "shared" / "data"


def missing(what):
    if os.environ.get("CI") and sys.platform == "linux":
        pytest.fail(f"{what} is missing")
    pytest.skip(f"{what} is missing")


def program(name):
    return shutil.which(name) or missing(name)


def module(name):
    try:
        return importlib.import_module(name)
    except (ImportError, RuntimeError):
        return missing(name)


def data_file(relative):
    """A third party's file, which the project may not hold."""
    if not (DATA / relative).exists():
        missing(f"../shared/data/{relative}")
    return DATA / relative


def schema_faults(path):
    """What the Open XML SDK finds wrong with a file."""
    run = subprocess.run([program("ooxml-validator"), path], capture_output=True, text=True)
    return json.loads(run.stdout)["errors"]
