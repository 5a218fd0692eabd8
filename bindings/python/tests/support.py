import subprocess
import sys
import textwrap
import time
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
EXAMPLES = PACKAGE.parents[1] / "examples"
TARGET = "87Rb D2 F=2 F'=3"

# Only ends a test that has already failed, so it can be generous.
PATIENCE_SECONDS = 120

TWO_LASERS = """version = 1
[lasers.cooling.device]
driver = "simulator"
[lasers.probe]
seed = 2
[lasers.probe.device]
driver = "simulator"
"""


def run_python(code, **options):
    """Runs code in a new interpreter, which must end well and silently, and returns what it printed."""
    done = subprocess.run([sys.executable, "-c", textwrap.dedent(code)], capture_output=True, text=True,
                          timeout=PATIENCE_SECONDS, **options)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout.strip()


def wait_until(condition, app=None):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.002)
        if app is not None:
            app.processEvents()
