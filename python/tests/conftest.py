import numpy as np
import pytest


@pytest.fixture
def gains():
    """Makes independent Rayleigh gains of a shape, without the library."""
    random = np.random.default_rng(7)
    return lambda *shape: (random.standard_normal(shape) + 1j * random.standard_normal(shape)) / np.sqrt(2)
