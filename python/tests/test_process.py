"""The library inside a Python process: signals, forks, threads and processors."""

import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from packaging.tags import mac_platforms

import fama
from fama import _builds

on_posix = pytest.mark.skipif(os.name != "posix", reason="needs fork and SIGINT")
on_x86 = pytest.mark.skipif(_builds.architecture() != "x86_64", reason="the other architectures have one build")

BLOCK_DRAW = "fama.draw(model='block', ports=(128, 128), size=(60, 60), users=2)"


@on_posix
@pytest.mark.parametrize(
    "work",
    ["fama.select(H, 6, 'eps', max_sets=1e14)", "fama.select(H, 8, 'multistart', effort=10_000)", BLOCK_DRAW],
)
def test_ctrl_c_ends_long_work_and_leaves_the_library_usable(work, interrupted):
    script = f"""
import fama, signal
signal.signal(signal.SIGINT, signal.default_int_handler)
H = fama.draw('6ghz-compact', users=10, count=3)
try:
    print('running', flush=True)
    {work}
except KeyboardInterrupt:
    print(fama.select(H, 2).ports.shape)
"""
    assert interrupted(script) == "(3, 2)\n"


@on_posix
@pytest.mark.parametrize("gibibytes", [None, 3, 16])
def test_a_forked_pool_works_after_the_parent_used_the_library_also_under_ulimit(gibibytes, tmp_path):
    script = f"""
import fama, multiprocessing, resource
if {gibibytes}:
    resource.setrlimit(resource.RLIMIT_AS, ({gibibytes} << 30, {gibibytes} << 30))
def work(seed):
    H = fama.draw('6ghz-compact', users=10, count=4, seed=seed)
    many = sum(fama.select(H, 4).sinr.sum() for _ in range(500))  # Enough for the garbage collector to run.
    return many, [fama.select(H[0], 3, method).sinr for method in ('eps', 'multistart')]
expected = [work(1), work(2)]
with multiprocessing.get_context('fork').Pool(2) as pool:
    assert pool.map_async(work, [1, 2]).get(60) == expected
"""
    subprocess.run([sys.executable, "-c", script], check=True, cwd=tmp_path)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the limit")
def test_too_little_address_space_is_an_exception_and_no_abort(tmp_path):
    script = """
import fama, resource
used = int(open('/proc/self/statm').read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + (100 << 20), resource.RLIM_INFINITY))
fama.select([[1j, 2], [3, 4]], 1)
"""
    ended = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True)
    assert ended.returncode == 1
    assert "MemoryError" in ended.stderr and "ulimit -v" in ended.stderr


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the limit")
@pytest.mark.parametrize("kibibytes", [1_000_000, 2_000_000])
def test_the_command_runs_and_plots_on_many_threads_under_ulimit(kibibytes, tmp_path):
    scenario = 'preset = "6ghz-sparse"\nlink.users = [4, 6]\nreceiver = { method = "ips", rf_chains = 2 }\nstop.trials = 5000'
    launch = f'ulimit -v {kibibytes} && exec "$0" -c "import _fama_command as c; c.main()" run - --threads 96 --out out'
    subprocess.run(["sh", "-c", launch, sys.executable], input=scenario, text=True, check=True, cwd=tmp_path)
    assert (tmp_path / "out" / "rate.png").stat().st_size > 1000


def test_a_linux_wheel_is_tagged_with_the_newest_glibc_that_its_files_need(tmp_path):
    (tmp_path / "a.so").write_bytes(b"\x7fELF\0GLIBC_2.2.5\0GLIBC_2.34\0GLIBCXX_3.4.40\0")
    (tmp_path / "b.so").write_bytes(b"\x7fELF\0GLIBC_2.9\0")
    (tmp_path / "notes.txt").write_bytes(b"\0GLIBC_2.99")
    assert _builds.wheel_platform("linux-aarch64", "arm64", tmp_path.iterdir()) == "manylinux_2_34_aarch64"


@pytest.mark.parametrize("machine", ["arm64", "x86_64"])
@pytest.mark.parametrize("python_platform", ["macosx-10.9-universal2", "macosx-14.2-arm64"])
def test_pip_on_a_mac_accepts_the_wheels_tag(python_platform, machine):
    assert _builds.wheel_platform(python_platform, machine) in mac_platforms((14, 0), machine)


def test_python_threads_get_their_own_results_and_messages(gains):
    H = gains(8, 30, 5)
    expected = fama.select(H, 3).ports.tolist()

    def work(chains):
        with pytest.raises(fama.InputError, match=f"^rf_chains={chains} is more"):
            fama.select(H, chains)
        return fama.select(H, 3).ports.tolist()

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(work, range(31, 131))) == [expected] * 100


@on_x86
def test_one_missing_feature_rules_a_build_out():
    builds = _builds.for_this_architecture()
    everything = builds["x86-64-v4"]
    assert _builds.runnable(everything)[0] == "x86-64-v4"
    assert _builds.runnable(everything - {"AVX512VL"})[0] == "x86-64-v3"
    assert _builds.runnable(everything - {"BMI2"}) == ["x86-64-v2"]
    with pytest.raises(ImportError, match="lacks POPCNT"):
        _builds.runnable(everything - {"POPCNT"})


@on_x86
@pytest.mark.skipif(shutil.which("qemu-x86_64") is None, reason="needs qemu-user")
@pytest.mark.parametrize(("processor", "build"), [("Nehalem", "x86-64-v2"), ("Haswell", "x86-64-v3")])
def test_an_older_processor_loads_its_own_build_and_agrees(processor, build, tmp_path):
    work = "fama.select(fama.draw('6ghz-compact', users=6), 3).sinr"
    script = f"import fama; print({work}, fama._native.library()._name)"
    # Forcing wide vectors must not reach instructions that the processor lacks.
    environment = {**os.environ, "FAMA_VECTOR_BITS": "512"}
    # NumPy calls BLAS on import, and a tuned BLAS may be tied to the real processor. Debian's reference one runs on any.
    libraries = [f"/usr/lib/x86_64-linux-gnu/{name}" for name in ("blas", "lapack")] + [os.environ.get("LD_LIBRARY_PATH")]
    environment["LD_LIBRARY_PATH"] = os.pathsep.join(filter(None, libraries))
    emulated = ["qemu-x86_64", "-cpu", processor, sys.executable, "-c", script]
    sinr, library = subprocess.check_output(emulated, text=True, env=environment, cwd=tmp_path).split()
    assert build in library
    assert float(sinr) == pytest.approx(fama.select(fama.draw("6ghz-compact", users=6), 3).sinr, rel=1e-9)
