import signal
import subprocess
import sys
import time

import numpy as np
import pytest


@pytest.fixture
def gains():
    """Makes independent Rayleigh gains of a shape, without the library."""
    random = np.random.default_rng(7)
    return lambda *shape: (random.standard_normal(shape) + 1j * random.standard_normal(shape)) / np.sqrt(2)


@pytest.fixture
def interrupted(tmp_path):
    """Runs a script, presses Ctrl-C soon after it has printed "running", and returns what it prints from then on."""
    def run(script):
        with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, text=True, cwd=tmp_path) as process:
            try:
                assert process.stdout.readline() == "running\n"
                time.sleep(0.5)
                process.send_signal(signal.SIGINT)
                return process.communicate(timeout=30)[0]
            finally:
                process.kill()

    return run
