import os
import warnings
from pathlib import Path

import fama
import h5py
import numpy as np
import pytest
import scipy.io

USUAL = ["sample", "port", "user", "subcarrier"]


def hdf5(libver=None, **options):
    def save(path, H):
        with h5py.File(path, "w", libver=libver) as file:
            file.create_dataset("H", data=H, **options)

    return save


SAVERS = {
    "npy": np.save,
    "npy in Fortran order": lambda path, H: np.save(path, np.asfortranarray(H)),
    "npy, big-endian": lambda path, H: np.save(path, H.astype(">c16")),
    "npy, single": lambda path, H: np.save(path, H.astype(np.complex64)),
    "npz": lambda path, H: np.savez_compressed(path, H=H),
    "mat": lambda path, H: scipy.io.savemat(path, {"H": H}),
    "mat, compressed": lambda path, H: scipy.io.savemat(path, {"H": H}, do_compression=True),
    "hdf5": hdf5(),
    "hdf5, gzip": hdf5(compression="gzip", shuffle=True, fletcher32=True),
    "hdf5, lzf": hdf5(libver="v110", compression="lzf"),
}


@pytest.fixture(autouse=True)
def in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def saved(kind, H):
    with open("H", "w+b") as file:
        SAVERS[kind](file, H)
    return "H"


@pytest.mark.parametrize("order", [(0, 1, 2, 3), (3, 2, 1, 0), (2, 0, 3, 1)])
@pytest.mark.parametrize("kind", SAVERS)
def test_a_file_of_many_pieces_is_read_in_any_order(gains, kind, order):
    H = gains(131, 67, 5, 3).astype(np.complex64).astype(complex)
    read = fama.read(saved(kind, np.ascontiguousarray(H.transpose(order))), axes=[USUAL[axis] for axis in order], user=3)
    assert read.flags.c_contiguous and np.array_equal(read, H[:, :, [3, 0, 1, 2, 4]])


@pytest.mark.parametrize("kind", ["npy", "mat", "hdf5"])
def test_real_arrays_and_parts_fill_every_number(gains, kind):
    H = gains(300, 50, 4)
    assert np.array_equal(fama.read(saved(kind, np.stack([H.real, H.imag], 1)), axes="sample,reim,port,user"), H)
    polar = np.stack([20 * np.log10(abs(H)), np.angle(H, deg=True)], 3)
    assert np.allclose(fama.read(saved(kind, polar), axes=USUAL[:3], columns=["db", "deg"]), H, rtol=1e-12, atol=0)
    with pytest.warns(UserWarning, match="no phase"):
        assert np.array_equal(fama.read(saved(kind, H.real.copy()), axes=USUAL[:3], columns="gain"), H.real)


def test_the_elements_of_a_cell_may_be_real_and_complex_users(gains):
    cell = np.empty(2, object)
    cell[:] = gains(900, 40), gains(900, 40).real
    scipy.io.savemat("c.mat", {"c": cell})
    assert np.array_equal(fama.read("c.mat", "c{:}", "user:sample,port"), np.stack(cell, 2))


def test_hdf5_attributes_filters_and_compact_data_are_read_by_the_native_library():
    counts = np.arange(-6, 6, dtype=np.int16).reshape(4, 3)
    compact = h5py.h5p.create(h5py.h5p.DATASET_CREATE)
    compact.set_layout(h5py.h5d.COMPACT)
    with h5py.File("h.nc", "w") as file:
        file.create_dataset("compact", data=counts, dcpl=compact)
        file.create_dataset("offset", data=counts, scaleoffset=0)
        file.create_dataset("packed", data=counts).attrs.update(_Unsigned="true", scale_factor=0.5)
        file.create_dataset("turned", data=counts.T).attrs["MATLAB_class"] = np.bytes_("int16")
    expected = {"compact": counts, "offset": counts, "packed": counts.view(np.uint16) / 2, "turned": counts}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        for name, values in expected.items():
            assert np.array_equal(fama.read("h.nc", name, columns="gain")[0], values), name


@pytest.mark.parametrize("name", ["[1] é.npy", "(a)\t=b.npy"])
def test_a_name_may_have_any_character(gains, name):
    np.save(name, H := gains(4, 2))
    assert np.array_equal(fama.read(Path(name))[0], H)


def test_a_refusal_cannot_steer_the_terminal():
    with pytest.raises(fama.InputError, match=r"^\\u001b\[2J: there is no such file"):
        fama.read("\x1b[2J")


@pytest.mark.skipif(not os.path.isdir("/proc/self/fd"), reason="counts open files as Linux lists them")
@pytest.mark.parametrize("kind", ["npy", "npz", "mat", "hdf5"])
def test_files_are_closed_after_success_and_refusal(gains, kind):
    fama.read(saved(kind, gains(5, 4, 3)), axes=USUAL[:3])
    with pytest.raises(fama.InputError, match="axes"):
        fama.read("H")
    assert os.path.abspath("H") not in [os.path.realpath(link) for link in Path("/proc/self/fd").iterdir()]


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs a named pipe")
def test_ctrl_c_stops_the_wait_for_a_file(interrupted):
    os.mkfifo("pipe")
    script = "import fama\ntry:\n print('running', flush=True); fama.read('pipe')\nexcept KeyboardInterrupt:\n print('stopped')"
    assert interrupted(script) == "stopped\n"
