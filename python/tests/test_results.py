"""What a table or a figure shows of rows that are no plain result."""

import io
from pathlib import Path

import matplotlib
import pytest

import fama

matplotlib.use("Agg")

HEAD = "snr_db,method,metric,value,ci_low,ci_high,trials\n"
CAPPED = HEAD + "0,ss,max_users,1,1,1,9\n9,ss,max_users,2,2,,9\n0,ips,max_users,2,2,,9\n9,ips,max_users,2,2,,9\n"


def test_a_search_that_ran_out_of_users_is_a_lower_limit():
    results = fama.Results(CAPPED, "{}")
    assert repr(results).count("at least 2") == 3
    (axes,) = results.plot().axes
    assert sorted(arrow.xy for arrow in axes.texts) == [(0, 2), (9, 2), (9, 2)]
    assert all(arrow.xyann[1] > 0 for arrow in axes.texts)
    assert not [line for line in axes.lines if list(line.get_ydata()) == [2, 2] and len(set(line.get_xdata())) > 1]


def test_partial_results_say_so_in_every_form(tmp_path):
    partial = fama.Results(CAPPED, '{"complete": false}')
    assert repr(partial).startswith("Partial results") and "Partial" not in repr(fama.Results(CAPPED, "{}"))
    with pytest.warns(UserWarning, match="Partial results"):
        assert partial.to_pandas().attrs["complete"] is False
    with pytest.warns(UserWarning, match="Partial results"):
        partial.to_csv(tmp_path / "rows.csv")
    with pytest.warns(UserWarning, match="partial results"):
        assert "(Partial results)" in [text.get_text() for text in partial.plot().texts]


def test_rows_without_a_number_are_read_and_drawn():
    results = fama.Results(HEAD + "0,ss,sinr_db_mean,-Infinity,,,9\n0,ss,rate,1,0.9,1.1,9\n9,ss,rate,,,,9\n", "{}")
    assert "-inf" in repr(results) and "nan" in repr(results)
    assert results.plot().axes[0].get_ylabel().startswith("Rate")
    assert any("minus infinity" in text.get_text() for text in results.plot("sinr_db_mean").texts)


def test_the_rows_do_not_replace_the_channel_file(tmp_path):
    (tmp_path / "m.csv").write_text("1,2")
    with pytest.raises(fama.InputError, match="channel file"):
        fama.Results(CAPPED, '{"channel_files": [{"path": "m.csv"}]}').to_csv(tmp_path / "m.csv")
    assert (tmp_path / "m.csv").read_text() == "1,2"


def test_a_pdf_has_truetype_fonts_and_the_users_settings_stay():
    before, pdf = matplotlib.rcParams["pdf.fonttype"], io.BytesIO()
    fama.Results(CAPPED, "{}").plot().savefig(pdf, format="pdf")
    assert b"/CIDFontType2" in pdf.getvalue() and b"/Type3" not in pdf.getvalue()
    assert matplotlib.rcParams["pdf.fonttype"] == before


@pytest.mark.parametrize("size", [None, "3.5x2.5"])
def test_the_legend_stands_between_the_axes_and_the_small_print(size):
    figure = fama.Results(CAPPED, "{}").plot(size=size)
    figure.canvas.draw()
    (legend,), (note,), (axes,) = figure.legends, figure.texts, figure.axes
    box = legend.get_window_extent()
    assert 0 < note.get_window_extent().y1 <= box.y0 + 1 and box.y1 <= axes.get_tightbbox().y0
    assert size is None or tuple(figure.get_size_inches()) == (3.5, 2.5)


def test_outdated_results_say_so_in_every_form():
    stored = Path(__file__).parents[2] / "tests/Fama.Simulation.Tests/Fixtures/corrected/net_rate_training"
    with pytest.warns(UserWarning, match="Outdated results"):
        results = fama.Results.read(stored)
    assert repr(results).startswith("Outdated results")
    with pytest.warns(UserWarning, match="Outdated results"):
        results.to_pandas()
    assert any("Outdated results" in text.get_text() for text in results.plot(x="users", no_footer=True).texts)


def test_a_refused_option_of_a_plot_is_named_as_its_argument():
    with pytest.raises(fama.InputError, match="^y_range takes MIN,MAX with MIN below MAX"):
        fama.Results(CAPPED, "{}").plot(y_range=(3, 1))
