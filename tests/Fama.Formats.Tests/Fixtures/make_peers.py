"""Writes peers/ with NumPy, SciPy, h5py, pandas and Octave. Run it in this folder.

Every file holds H, whose entry (i, j, k), counted from 0, is (100i + 10j + k + 1) + (i - 2j + 3k + 0.5)j.
The binary files hold all of its 3x4x2 entries; wide tables hold k = 0.
"""

import os
import subprocess

import h5py
import numpy as np
import pandas as pd
import scipy.io

os.chdir("peers")
i, j, k = np.indices((3, 4, 2))
H = (100 * i + 10 * j + k + 1) + 1j * (i - 2 * j + 3 * k + 0.5)
M = H[:, :, 0]


def records(order: str, real: str, imag: str) -> np.ndarray:
    array = np.empty(H.shape, [(real, order + "f8"), (imag, order + "f8")])
    array[real], array[imag] = H.real, H.imag
    return array


np.save("numpy-c.npy", H)
np.save("numpy-fortran-big-endian.npy", np.asfortranarray(H).astype(">c8"))
np.save("numpy-records.npy", records("<", "re", "im"))
np.save("refused-pickle.npy", np.array([{"H": 1}], dtype=object))
np.savez("numpy-stored.npz", note="text", H=H, H_axes=["sample", "port", "user"])
np.savez_compressed("numpy-deflated.npz", objects=np.array([None]), H=np.asfortranarray(H))
scipy.io.savemat("scipy-5.mat", {"note": "text", "H": H})
scipy.io.savemat("scipy-7.mat", {"s": {"n": 1}, "H": H}, do_compression=True)
scipy.io.savemat("scipy-4.mat", {"note": "text", "H": M}, format="4")

for name, options in {
    "contiguous": {},
    "chunks": {"chunks": (2, 3, 1), "compression": "gzip", "shuffle": True, "fletcher32": True},
}.items():
    for version in ("earliest", "latest"):
        with h5py.File(f"h5py-{name}-{version}.h5", "w", libver=version) as file:
            file.create_dataset("H", data=H, **options)
with h5py.File("h5py-growing.h5", "w", libver="latest") as file:
    file.create_dataset("H", data=H, chunks=(1, 3, 1), maxshape=(None, 4, 2))
with h5py.File("refused-growing.h5", "w", libver="latest") as file:
    file.create_dataset("fixed", data=H, chunks=(1, 3, 1), maxshape=(9, 9, 9))
    file.create_dataset("extensible", data=H, chunks=(1, 3, 1), maxshape=(None, 9, 2))
with h5py.File("h5py-big-endian.h5", "w") as file:
    file["H"] = records(">", "r", "i")
with h5py.File("h5py-user-block.h5", "w", userblock_size=2048) as file:
    file.create_dataset("H", data=H, chunks=(3, 2, 2), compression="gzip")
# LZF is skipped for a chunk that it cannot shrink, as those of the random array are.
with h5py.File("h5py-lzf.h5", "w") as file:
    file.create_dataset("H", data=H, chunks=(3, 3, 2), compression="lzf", shuffle=True, fletcher32=True)
    noise = np.random.default_rng(1).integers(0, 2**32, (2, 100), dtype="u4")
    file.create_dataset("mixed", data=np.vstack([noise, np.full(100, 7, "u4")]), chunks=(1, 100), compression="lzf", shuffle=True)
    file["plain"] = file["mixed"][:]
with h5py.File("refused-links.h5", "w") as file:
    file["outside"] = h5py.ExternalLink("absent.h5", "H")
    file.create_dataset("external", (2, 2), "f8", external=[("absent.bin", 0, 32)])
    file.create_dataset("unwritten", (2, 2), "f8")
    loop = file.create_group("loop")
    loop["again"] = loop

# Version 7.3 as MATLAB lays it out: reversed axes, a class on each variable, and cells by reference.
with h5py.File("h5py-7.3.mat", "w", userblock_size=512) as file:

    def put(path: str, kind: str, data: np.ndarray, **options: object) -> h5py.Reference:
        dataset = file.create_dataset(path, data=data.T, **options)
        dataset.attrs["MATLAB_class"] = np.bytes_(kind)
        return dataset.ref

    put("H", "double", records("<", "real", "imag"), chunks=(1, 3, 2), compression="gzip")
    pages = [put(f"#refs#/{page}", "double", records("<", "real", "imag")[:, :, page]) for page in (0, 1)]
    put("c", "cell", np.array([pages], dtype=h5py.ref_dtype))
    put("note", "char", np.array([[104, 105]], dtype="u2"))
    file.create_group("s").attrs["MATLAB_class"] = np.bytes_("struct")
    file["s/gain"] = np.array([pages], dtype=h5py.ref_dtype).T
with open("h5py-7.3.mat", "r+b") as raw:
    raw.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")

pd.DataFrame(M).to_csv("pandas-no-index.csv", index=False)
pd.DataFrame(M).to_csv("pandas-no-header.csv", header=False)
pd.DataFrame(M, index=list("abc"), columns=["u1", "u2", "u3", "u4"]).to_csv("pandas-labels.tsv", sep="\t")
table = pd.DataFrame({"sample": i.ravel(), "port": j.ravel(), "user": k.ravel(), "re": H.real.ravel(), "im": H.imag.ravel()})
table.sample(frac=1, random_state=1).to_csv("pandas-long.csv", sep=";", decimal=",")
np.savetxt("numpy-long.txt", table.to_numpy(), header="sample port user re im")

subprocess.run(
    [
        "octave",
        "--eval",
        """
        [i, j, k] = ndgrid(0:2, 0:3, 0:1); H = complex(100*i + 10*j + k + 1, i - 2*j + 3*k + 0.5);
        c = {H(:, :, 1), H(:, :, 2)}; s = struct('gain', c); note = 'hi'; z.note = 'abc'; f = @(x) x; M = H(:, :, 1);
        save -v6 octave-6.mat note c s H z
        save -v7 octave-7.mat note z c s H
        save -hdf5 octave.h5 note H
        save_header_format_string('# Created by Octave'); save -text octave-text.mat note f c H
        csvwrite('octave-csvwrite.csv', M); dlmwrite('octave-dlmwrite.txt', M, ' ');
        file = fopen('octave-disp.txt', 'w'); fputs(file, disp(M(:, 1:2))); fclose(file);
        """,
    ],
    check=True,
)
