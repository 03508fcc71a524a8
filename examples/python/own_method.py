"""Sets a rule of five lines against IPS, in the block error rate of the 5G NR link.

    python own_method.py [TRIALS]
"""

import sys

import numpy as np
from numpy.typing import NDArray

import fama


def best_in_each_segment(batch: fama.MethodBatch) -> NDArray[np.intp]:
    """Each RF chain reaches only its own run of ports, and takes the one with the best SINR."""
    power = abs(batch.H) ** 2  # (sample, port, user)
    sinr = power[..., 0] / (power[..., 1:].sum(axis=-1) + batch.noise_power)
    segments = np.array_split(np.arange(sinr.shape[1]), batch.rf_chains)
    best = [ports[sinr[:, ports].argmax(axis=1)] for ports in segments]
    return np.stack(best, axis=1)


scenario = {
    "preset": "6ghz-compact",
    "link.users": range(6, 19, 2),
    "link.mcs": 7,
    "receiver.method": ["ips", "segments"],
    "receiver.rf_chains": 4,
    "stop.trials": int(sys.argv[1]) if len(sys.argv) > 1 else 500,
}
results = fama.run(scenario, methods={"segments": best_in_each_segment})
table = results.to_pandas().query("metric == 'bler'")
print(table.pivot(index="users", columns="method", values="value").to_csv())

figure = results.plot("bler")
figure.axes[0].axhline(0.1, color="grey", linewidth=0.5)
figure.savefig("own_method.png", dpi=300)
