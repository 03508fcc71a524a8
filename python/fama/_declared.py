# Made from the declarations by FAMA_WRITE_DOCS=1 dotnet test tests/Fama.Simulation.Tests --filter Generated
"""The values that keys take."""

from typing import Literal

Preset = Literal["6ghz-sparse", "6ghz-compact", "26ghz-sparse", "26ghz-compact"]
Model = Literal[
    "finite-scattering", "rich-scattering", "isotropic", "independent", "awgn", "block", "constant", "reference-port", "rician",
    "nakagami", "cdl-a", "cdl-b", "cdl-c", "cdl-d", "cdl-e", "tdl-a", "tdl-b", "tdl-c", "tdl-d", "tdl-e",
]
Azimuth = Literal["table", "random"]
Method = Literal["eps", "ips", "dps", "ss", "cuma", "geport", "swap", "multistart", "random", "fixed", "greedy-sum"]
Objective = Literal["rate", "sinr"]
ChainPorts = Literal["shared", "apart"]
Combiner = Literal["irc", "mrc"]
Decimal = Literal["point", "comma"]
Phase = Literal["deg", "rad"]
Header = Literal["yes", "no"]
Pattern = Literal["variance", "even"]

# What stands between the numbers of a value that is given as a tuple or a list.
SEPARATORS = {"ports": "x", "size": "x", "blocks": "+"}
GRIDS = ["antenna.ports", "antenna.size"]
