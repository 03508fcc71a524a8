"""Simulation, port selection and channel models for fluid antenna multiple access.

>>> import fama
>>> H = fama.draw("6ghz-compact", users=10, count=100)
>>> fama.select(H, rf_chains=4).ports.shape
(100, 4)
>>> results = fama.run({"preset": "6ghz-compact", "link.users": [4, 8], "receiver.method": "ips", "receiver.rf_chains": 4})

Ports, users and samples count from 0.
"""

from importlib.metadata import version as _version

from ._batches import ChannelBatch, MethodBatch
from ._draw import draw
from ._native import InputError
from ._read import read
from ._results import Results
from ._run import run
from ._select import Selection, select
from ._sinr import sinr
from ._sounding import Reconstruction, ports_to_observe, reconstruct

__version__ = _version("fama-sim")
__all__ = [
    "ChannelBatch", "InputError", "MethodBatch", "Reconstruction", "Results", "Selection",
    "draw", "ports_to_observe", "read", "reconstruct", "run", "select", "sinr",
]
