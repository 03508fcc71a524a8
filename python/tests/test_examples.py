"""The examples in examples/python, as a user would run them."""

import io
import json
import subprocess
import sys
from pathlib import Path

import matplotlib
import pandas

EXAMPLES = Path(__file__).parents[2] / "examples" / "python"

matplotlib.use("Agg")


def test_the_rule_of_five_lines_loses_more_blocks_than_ips(tmp_path):
    printed = subprocess.check_output([sys.executable, EXAMPLES / "own_method.py", "40"], cwd=tmp_path, text=True)
    bler = pandas.read_csv(io.StringIO(printed), index_col="users")
    assert bler.ips[8] < 0.1 and bler.ips.sum() + 0.5 < bler.segments.sum()
    assert (tmp_path / "own_method.png").stat().st_size > 10_000


def test_the_notebooks_network_lies_between_the_observed_ports_and_all_ports():
    names = {}
    for cell in json.loads((EXAMPLES / "learned_selection.ipynb").read_text(encoding="utf-8"))["cells"]:
        if cell["cell_type"] == "code":
            exec("".join(cell["source"]), names)
    observed, learned, reconstructed, every = (rows.set_index("outage_db").loc[8] for rows in names["outage"].values())
    assert observed.ci_low > learned.ci_high and learned.ci_low > reconstructed.ci_high and reconstructed.value >= every.value
    assert len(names["axes"].lines) == 4
