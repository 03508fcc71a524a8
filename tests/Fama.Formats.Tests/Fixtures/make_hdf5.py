"""Writes hdf5/ with h5py and netCDF4. Run it in this folder: once on HDF5 1.10, and once on HDF5 2 for newer.h5 and complex.h5.

H is the array of make_peers.py.
"""

import os

import h5py
import numpy as np

os.chdir("hdf5")
i, j, k = np.indices((3, 4, 2))
H = (100 * i + 10 * j + k + 1) + 1j * (i - 2 * j + 3 * k + 0.5)


def of_type(file: h5py.File, name: str, kind: object, values: np.ndarray, given: object = None, **options: object) -> None:
    dataset = file.create_dataset(name, values.shape, h5py.Datatype(kind), **options)
    dataset.id.write(h5py.h5s.ALL, h5py.h5s.ALL, values, given)


def newer() -> None:
    for name, libver in (("complex.h5", "earliest"), ("newer.h5", "latest")):
        with h5py.File(name, "w", libver=libver) as file:
            packed = {"chunks": (2, 3, 1), "compression": "gzip"}
            file.attrs["calibrated"] = True
            file.create_dataset("records", data=H, **packed).attrs["calibrated"] = True
            of_type(file, "native", h5py.h5t.COMPLEX_IEEE_F64LE, H, h5py.h5t.COMPLEX_IEEE_F64LE)
            of_type(file, "packed", h5py.h5t.COMPLEX_IEEE_F32BE, H, h5py.h5t.COMPLEX_IEEE_F64LE, **packed)
            file.create_dataset("growing", data=H, maxshape=(None, 4, 2), **packed)
            file["nested"] = np.zeros(2, [("flag", "?"), ("place", "f8", (3,))])


def older() -> None:
    import netCDF4

    # Links to three arrays keep the file small. Its heap of names is as long as that of 600 datasets.
    with h5py.File("many.h5", "w") as file:
        for n in range(600):
            file[f"sample_{n}"] = H[n] if n < 3 else file[f"sample_{n % 3}"]
        file["sample_rate"] = 1e6

    with h5py.File("unfinished.h5", "w") as file:
        file.create_dataset("H", (10**7, 4, 2), complex, chunks=(2, 2, 2))[:3] = H
        file.create_dataset("short", (6, 4, 2), complex, chunks=(2, 4, 2))[:3] = H
        file.create_dataset("holed", (3, 4, 2), complex, chunks=(1, 4, 2))[::2] = H[::2]

    with h5py.File("types.h5", "w") as file:
        twelve, record, bfloat = h5py.h5t.STD_I16LE.copy(), h5py.h5t.create(h5py.h5t.COMPOUND, 4), h5py.h5t.IEEE_F32LE.copy()
        twelve.set_precision(12)
        record.insert(b"r", 0, twelve)
        record.insert(b"i", 2, twelve)
        bfloat.set_fields(15, 7, 8, 0, 7)
        bfloat.set_precision(16)
        bfloat.set_size(2)
        of_type(file, "twelve", twelve, np.full((4, 2), -5))
        of_type(file, "record", record, np.full((4, 2), np.array((-5, 3), [("r", "i2"), ("i", "i2")])))
        of_type(file, "bfloat", bfloat, np.full((4, 2), 0.25))

    # Each variable stands for 1.5, 2, missing, -3. The limit of "most" leaves that in doubt.
    with netCDF4.Dataset("marked.nc", "w") as file:
        file.createDimension("port", 4)

        def put(name: str, kind: str, numbers: list[float | None], fill: float | None = None, **attributes: object) -> None:
            variable = file.createVariable(name, kind, ("port",), fill_value=fill, chunksizes=(1,))
            variable.setncatts(attributes)
            variable.set_auto_maskandscale(False)
            for port, number in enumerate(numbers):
                if number is not None:
                    variable[port] = number

        put("fill", "f8", [1.5, 2, -9999, -3], fill=-9999)
        put("missing", "f4", [1.5, 2, 1e20, -3], missing_value=np.array([7, 1e20]))
        put("unwritten", "f4", [1.5, 2, None, -3])
        put("range", "f8", [1.5, 2, 50, -3], valid_range=np.array([-3.0, 2]))
        put("packed", "i2", [1, 2, None, -8], scale_factor=0.5, add_offset=1.0)
        put("least", "i2", [3, 4, -7, -6], scale_factor=np.float32(0.5), valid_min=np.int16(-6))
        put("most", "i2", [3, 4, 5, -6], scale_factor=0.5, valid_max=2.0)
        put("unsigned", "i1", [-119, -118, -1, -128], fill=-1, _Unsigned="true", scale_factor=0.5, add_offset=-67.0)
    netCDF4.Dataset("classic.nc", "w", format="NETCDF3_CLASSIC").close()


newer() if h5py.version.hdf5_version_tuple >= (2,) else older()
