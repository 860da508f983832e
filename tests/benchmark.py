"""Time the library against mode matching, and write reports/benchmark.md.

Each job runs in a new process on one thread, so it finds nothing cached and its memory is its
own. The baseline B is timed in the same process, after the job.
"""

import json
import os
import platform
import resource
import statistics
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import scipy
from tqdm import tqdm

import wglib as wg
from wglib.checks.mode_matching import extrapolated_mode_matching, mode_matching

WR90 = wg.Guide.standard("WR-90")
WAVELENGTH = 299792458 / 10e9
ONE_THREAD = {f"{library}_NUM_THREADS": "1" for library in ("OMP", "OPENBLAS", "MKL")}
rng = np.random.default_rng(1)


def timed(work, *arguments, **options):
    start = time.perf_counter()
    work(*arguments, **options)
    return time.perf_counter() - start


def later(work, count=9):
    """The median time of ``work``, after one ordinary solve."""
    wg.solve(WR90, 10e9)
    return statistics.median(work() for _ in range(count))


def another_guide(tol):
    width = rng.uniform(5e-3, 50e-3)
    guide = wg.Guide(width, width / rng.uniform(1.9, 2.4))
    return timed(wg.solve, guide, rng.uniform(1.25, 1.9) * guide.cutoff("TE10"), tol=tol)


def on(eps):
    return timed(wg.solve, WR90, 10e9, outside=wg.Medium(eps))


def band(points):
    return timed(wg.sweep, WR90, np.linspace(*WR90.band, points))


def aperture(width, height):
    return timed(wg.solve, wg.Guide(width * WAVELENGTH, height * WAVELENGTH), 10e9)


def pattern():
    angles = np.radians(np.arange(91)[:, None]), np.radians(np.arange(361))
    return timed(wg.solve(WR90, 10e9).directivity, *angles)


def retrieval():
    frequency = np.linspace(*WR90.band, 201)
    exact = wg.sweep(WR90, frequency, outside=lambda f: wg.Medium(2 + 8 / (1 + 1j * f / 40e9)))
    noisy = exact.reflection + rng.normal(0, 0.005, (201, 2)) @ [1, 1j]
    return timed(wg.retrieve_permittivity, WR90, frequency, noisy)


def lattice(count):
    return [(25.4e-3 * i, 15e-3 * j) for i in range(count) for j in range(count)]


def array(count):
    return timed(wg.solve_array, WR90, lattice(count), 10e9, tol=1e-3)


def slider(widget, control, values, *arguments):
    """The median time from setting a control to having the new picture."""
    from wglib import widgets

    handle = getattr(widgets, widget)(*arguments).controls[control]
    return statistics.median(timed(setattr, handle, "value", value) for value in values)


JOBS = {  # title: (the most that it should take in B, the job)
    "The first WR-90 solve in a new process": (1 / 2, lambda: on(1)),
    "A later solve in air, another size and frequency": (
        1 / 15,
        lambda: later(lambda: another_guide(1e-6)),
    ),
    "The same at `tol` = 1e-8": (1 / 4, lambda: later(lambda: another_guide(1e-8))),
    "A solve on a new ε of up to 10": (1, lambda: later(lambda: on(rng.uniform(1, 10)))),
    "1001 frequencies across the WR-90 band": (1.5, lambda: band(1001)),
    "WR-90 on water, ε = 62 − 32j": (10, lambda: on(62 - 32j)),
    "An aperture of 10 × 5 wavelengths": (15, lambda: aperture(10, 5)),
    "Directivity on a 91 × 361 grid": (1, pattern),
    "Permittivity from 201 noisy points, ε′ near 10": (50, retrieval),
    "An 8 × 8 array at `tol` = 1e-3": (25, lambda: array(8)),
    "A 16 × 16 array at `tol` = 1e-3": (300, lambda: array(16)),
    "Opponent: extrapolated mode matching, WR-90 to 1e-7 or better": (
        None,
        lambda: timed(extrapolated_mode_matching, WR90, 10e9),
    ),
    "Growth: 10,010 frequencies": (None, lambda: band(10_010)),
    "Growth: an aperture of 1 × 0.5 wavelengths": (None, lambda: aperture(1, 0.5)),
    "Growth: an aperture of 10 × 0.5 wavelengths": (None, lambda: aperture(10, 0.5)),
    "Slider: the antenna's frequency": (
        None,
        lambda: slider("antenna", "frequency", [8.5, 9, 9.5, 11, 12], WR90, 10e9),
    ),
    "Slider: the antenna's ε outside": (
        None,
        lambda: slider("antenna", "eps_outside", [1.5, 2, 3, 5, 8], WR90, 10e9),
    ),
    "Slider: the Weber–Schafheitlin jump": (
        None,
        lambda: slider("weber_schafheitlin", "degree", [3, 4, 5]),
    ),
    "Slider: the edge exponents": (None, lambda: slider("edge_exponents", "eps", [2, 3, 5])),
    "Slider: convergence": (None, lambda: slider("convergence", "order", [2, 5, 7], WR90, 10e9)),
    "Slider: the beam of an 8 × 8 array": (
        None,
        lambda: slider(
            "beam_steering", "theta", [5, 15, 45], wg.solve_array(WR90, lattice(8), 10e9, tol=1e-2)
        ),
    ),
}


def measure(title):
    """Return the job's seconds, the process's peak memory in MB, and B."""
    seconds = JOBS[title][1]()
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (
        1e6 if sys.platform == "darwin" else 1e3
    )
    return seconds, peak, min(timed(mode_matching, WR90, 10e9, 20) for _ in range(3))


def processor():
    cpuinfo = Path("/proc/cpuinfo")
    lines = cpuinfo.read_text().splitlines() if cpuinfo.exists() else []
    names = [line.partition(":")[2].strip() for line in lines if line.startswith("model name")]
    return names[0] if names else platform.processor() or platform.machine()


def main():
    rows, baselines = [], []
    for title, (limit, _) in tqdm(JOBS.items(), unit="job", leave=False):
        command, environment = [sys.executable, __file__, title], os.environ | ONE_THREAD
        runs = [
            json.loads(
                subprocess.run(command, env=environment, stdout=subprocess.PIPE, check=True).stdout
            )
            for _ in range(1 if (limit or 0) > 100 else 3)
        ]
        seconds, peak, baseline = sorted(runs, key=lambda run: run[0] / run[2])[len(runs) // 2]
        ratio = seconds / baseline
        target = f"{round(limit, 3):g}" + " **missed**" * (ratio > limit) if limit else ""
        rows.append(f"| {title} | {seconds:.3g} | {ratio:.3g} | {target} | {peak:.0f} |")
        baselines.append(baseline)
    report = "\n".join(
        [
            "# Benchmark",
            "",
            "B is the time of mode matching with 20 × 20 modes, which gives Γ of WR-90 in air at "
            f"10 GHz to 1e-4: here {statistics.median(baselines):.3f} s, the best of three. Each "
            "job runs in a new process on one thread, at `tol` = 1e-6 (1e-5 for permittivity) "
            "unless stated, and B is timed in the same process. A row is the median of three "
            "processes, but for the largest array. Memory is the peak of the whole process.",
            "",
            f"{processor()}, {platform.system()}, Python {platform.python_version()}, "
            f"NumPy {np.__version__}, SciPy {scipy.__version__}.",
            "",
            "| Work | Seconds | Times B | Target | MB |",
            "|---|--:|--:|--:|--:|",
            *rows,
            "",
        ]
    )
    Path("reports").mkdir(exist_ok=True)
    Path("reports/benchmark.md").write_text(report, encoding="utf-8")
    print(report)


if __name__ == "__main__":
    if sys.argv[1:]:
        print(json.dumps(measure(sys.argv[1])))
    else:
        main()
