"""Port selection and channel models for fluid antenna multiple access, on NumPy arrays.

>>> import fama
>>> H = fama.draw("6ghz-compact", users=10, count=100)
>>> fama.select(H, rf_chains=4).ports.shape
(100, 4)

Ports, users and samples count from 0.
"""

from importlib.metadata import version as _version

from ._draw import draw
from ._native import InputError
from ._select import Selection, select

__version__ = _version("fama")
__all__ = ["InputError", "Selection", "draw", "select"]
