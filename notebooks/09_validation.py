# %% [markdown]
# # 9. Validation
#
# Every equation has passed its check. Could the whole still be wrong?
#
# It could. A slip in posing the problem would sit on both sides of most of those checks. So in this
# chapter we leave our own derivation behind. We race it against the classical method, hold it to
# finite elements, finite differences, a commercial solver and a measurement, and at last ask
# whether the error that `solve` reports can be believed.

# %% tags=["parameters"]
guide = "WR-90"  # a standard size
frequency = 10e9  # Hz
eps_outside = 1.0  # relative permittivity of the half-space

# %%
import csv
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import skrf
from scipy import constants

import wglib as wg
from wglib import paper, plots
from wglib.checks import check, check_below
from wglib.checks.mode_matching import extrapolated_mode_matching, mode_matching, unknowns
from wglib.checks.slow_kernels import NAMES, slow_kernel
from wglib.support.resources import DATA

plots.use_style()
pipe, outside = wg.Guide.standard(guide), wg.Medium(eps=eps_outside)

# %% [markdown]
# ## The classical method
#
# Before the edge was built into the basis, this antenna was solved by *mode matching*. Write the
# aperture field as a sum of the guide's own modes, $\mathbf E_a = \sum_i V_i\, \mathbf e_i$. These
# are the patterns of [chapter 1](01_guide_modes.ipynb), here scaled so that the square of each
# integrates to 1 over the aperture's area $S$. The incident mode is number 1, and has $V^+ = 1$. On
# the guide's side, mode $i$ then carries the current
# $y_i (V^+_i - V^-_i) = y_i (2\delta_{i1} - V_i)$, where $y_i = 1/Z$ is its wave admittance. On the
# other side all the modes are coupled through the Green function $\mathcal G$ of
# [chapter 4](04_kobayashi_potential.ipynb): mode $l$ drives the current $\mathcal Y_{il} V_l$ in
# mode $i$. Continuity of H makes the currents on the two sides equal:
#
# $$
# \sum_l \left( \mathcal Y_{il} + y_i \delta_{il} \right) V_l = 2 y_1 \delta_{i1}, \qquad \Gamma = V_1 - 1,
# $$
#
# $$
# \mathcal Y_{il} = \frac{j}{\omega\mu_1} \iint \! \iint \left[ k_1^2\, \mathbf e_i \cdot \mathbf e_l'
# - (\nabla \times \mathbf e_i)_z\, (\nabla' \times \mathbf e_l')_z \right] \mathcal G \; dS\, dS' .
# $$
#
# A prime marks the second of the two points that $\mathcal G$ joins. [Chapter 11](11_arrays.ipynb)
# derives this form of $\mathcal Y$, in a few lines from chapter 4. What matters here is that it
# lives in real space. It has no spectrum, no Bessel function and no edge exponent, and its code
# shares no formula with our kernels. If it agrees with us, that means something.
#
# ## The race
#
# We measure each method against our tightest solution, and count its unknowns. Mode matching takes
# the first $N \times N$ pairs of indices in the class of TE10, and the two schemes of
# [chapter 7](07_matrix_equation.ipynb) take the order $N$.

# %%
best = wg.solve(pipe, frequency, outside=outside, tol=1e-8)
exact = best.reflection
terms = [1, 2, 3, 4, 6, 8, 12, 16, 20]
classical = [mode_matching(pipe, frequency, n, outside=outside) for n in terms]
race = {"mode matching": ([unknowns(n) for n in terms], classical)}

# %%
schemes = ("the paper's scheme", "paper", terms), ("Galerkin's scheme", "galerkin", terms[:4])
for name, scheme, orders in schemes:
    solved = [wg.solve(pipe, frequency, outside=outside, scheme=scheme, order=n) for n in orders]
    race[name] = [s.unknowns for s in solved], [s.reflection for s in solved]

# %%
fig, ax = plt.subplots(figsize=(7.5, 3.6))
for (name, (size, gamma)), marker in zip(race.items(), "so^", strict=True):
    ax.loglog(size, np.maximum(abs(np.array(gamma) - exact), 1e-10), marker=marker, label=name)
ax.axhspan(1e-10, best.error, color="0.9", zorder=0, label="uncertainty of the reference")
ax.set(xlabel="Unknowns", ylabel="Error of Γ", ylim=(1e-10, 1))
fig.legend(loc="outside right center")
plt.show()

# %% [markdown]
# Mode matching needs about 800 unknowns for four digits, and thirty times as many for each digit
# after that. The paper's scheme has four digits with about 20. Galerkin's scheme, with the further
# edge exponents, has seven with 40.
#
# ## A fair opponent
#
# Slow is not the same as wrong. [Chapter 3](03_edge_condition.ipynb) showed that the error is the
# energy in the strip at the rim that the functions cannot resolve, and that a strip of width $\rho$
# holds an energy in proportion to $\rho^{2\nu_e}$. Polynomials crowd their zeros towards the rim,
# and reach $\rho = 1/N^2$. The zeros of a mode are evenly spaced, and reach only $1/N$. So the
# error of mode matching starts with $N^{-2\nu_e}$, and the further roots of the wedge add further
# known powers of $1/N$. If we plot $\Gamma$ against that power, the points must run into a straight
# line, and the line must hit our value at zero.

# %%
nu = paper.exponents(paper.pose(pipe, frequency, outside)).tau + 0.5
fig, ax = plt.subplots(figsize=(5.6, 3.2))
ax.plot(np.array(terms[3:]) ** (-2 * nu), np.imag(classical[3:]), "s-", label="mode matching")
ax.plot(0, exact.imag, "C2^", markersize=9, clip_on=False, zorder=3, label="our solution")
ax.set(xlabel=r"$N^{-2\nu_e}$", ylabel="Im Γ", xlim=(0, None))
ax.legend()
plt.show()

# %% [markdown]
# It does. Richardson's extrapolation makes this exact: fit the first several powers to several
# truncations, and read off the constant. The powers are all that it borrows from us, and wrong ones
# would spoil the agreement, not fake it. The fit needs the finest mode to resolve the edge, which a
# dense medium prevents, so we test it in the middle of the band, on air and on a plastic.

# %%
middle = np.mean(pipe.band)
for medium in (wg.Medium(), wg.Medium(eps=2.25)):
    limit = extrapolated_mode_matching(pipe, middle, outside=medium, terms=range(12, 29, 2))
    ours = wg.solve(pipe, middle, outside=medium, tol=1e-8).reflection
    check("Γ", f"Into {medium}", {"extrapolated mode matching": limit, "solve": ours}, 1e-7)

# %% [markdown]
# ## Other methods
#
# Both methods so far are integral equations for the aperture field. The ones that follow know of no
# aperture: they fill space with a mesh and solve Maxwell's equations on it. Their cases are fixed,
# so this section does not follow the parameters above.
#
# ### Finite elements
#
# The first is the finite-element library NGSolve, with elements of fourth order or more, a mesh
# graded towards the rim, and an absorbing layer in place of infinity. It used 70,000 to 150,000
# unknowns, and its results are good to $10^{-5}$. The cases cover a filled guide and a lossy and a
# magnetic half-space. We read them from the project's tables of reference values, and solve each.


# %%
def table(name):
    with (DATA / "reference" / f"{name}.csv").open(encoding="utf-8") as file:
        return [{key: complex(x) for key, x in row.items()} for row in csv.DictReader(file)]


def solved_as(row):
    filling = wg.Medium(row.get("eps_filling", 1))
    size = wg.Guide(row["width_mm"] / 1e3, row["height_mm"] / 1e3, filling)
    medium = wg.Medium(row.get("eps_outside", 1), row.get("mu_outside", 1))
    return wg.solve(size, row["frequency_ghz"] * 1e9, outside=medium, tol=1e-8)


# %%
cases = table("finite_elements")
theirs = [row["reflection_re"] + 1j * row["reflection_im"] for row in cases]
solutions = [solved_as(row) for row in cases]
print("GHz   filling    outside    finite elements      gap")
for s, gamma in zip(solutions, theirs, strict=True):
    media = f"{s.guide.filling!s:11}{s.outside!s:11}"
    print(f"{s.frequency / 1e9:<6g}{media}{gamma:+.6f}  {abs(gamma - s.reflection):.0e}")

# %%
routes = {"finite elements": theirs, "solve": [s.reflection for s in solutions]}
check("Γ", "Seven cases in WR-90", routes, 1e-5)

# %% [markdown]
# The gaps are a few millionths, inside what the mesh can claim. This is the strongest independent
# evidence that we have posed the right problem, for $\mu$ and for loss as well.
#
# ### Finite differences
#
# $\Gamma$ says nothing about where the power goes. For that we have broadside directivities from a
# finite-difference time-domain (FDTD) program, extrapolated to cells of zero size. They come from
# the project [antenna-design-app](https://github.com/alasulu/antenna-design-app), which is not
# refereed and states an accuracy of 0.005 dB.

# %%
cases = table("directivity_fdtd")
theirs = [row["broadside_dbi"].real for row in cases]
ours = [10 * np.log10(solved_as(row).directivity(0, 0)) for row in cases]
for row, fdtd, dbi in zip(cases, theirs, ours, strict=True):
    print(f"{row['frequency_ghz'].real:4g} GHz:  FDTD {fdtd:.4f} dBi,  ours {dbi:.4f} dBi")
check("12", "Broadside directivity in dB", {"FDTD": theirs, "solve": ours}, 0.005)

# %% [markdown]
# ### A commercial solver and a measurement
#
# Above 500 GHz it is hard to make a matched load, and an open guide is used in its place to
# calibrate network analysers. The package scikit-rf holds two sets of data on such an aperture, in
# WR-1.5. One is a simulation with HFSS 11.1 (its file `hfss_oneport.s1p`), of which we quote six
# points, as magnitude and degrees. The other is a corrected measurement, which ships with the
# package.

# %%
hfss_frequency = np.linspace(500e9, 750e9, 6)
magnitude = np.array([0.1981, 0.2132, 0.2135, 0.2032, 0.1867, 0.1716])
hfss = magnitude * np.exp(1j * np.radians([-75.13, -75.74, -80.12, -85.19, -89.29, -91.29]))
measured = wg.read_touchstone(Path(skrf.data.pwd) / "ro,1.s1p")

# %%
tiny = wg.Guide.standard("WR-1.5")
band, at_hfss = wg.sweep(tiny, measured.frequency), wg.sweep(tiny, hfss_frequency)
gap, hfss_gap = abs(measured.reflection - band.reflection), abs(hfss - at_hfss.reflection)
print(f"HFSS lies {hfss_gap.min():.3f} to {hfss_gap.max():.3f} from our solution.")
print(f"The measurement lies {np.median(gap):.3f} away in the median, and at most {gap.max():.3f}.")

# %%
fig, axes = plt.subplots(1, 2, figsize=(7.5, 3.1))
for ax, part, name in zip(axes, (np.real, np.imag), ("Re Γ", "Im Γ"), strict=True):
    ax.plot(band.frequency / 1e9, part(band.reflection), "k", zorder=3, label="our solution")
    ax.plot(measured.frequency / 1e9, part(measured.reflection), ".", ms=3, label="measured")
    ax.plot(hfss_frequency / 1e9, part(hfss), "s", ms=6, label="HFSS")
    ax.set(xlabel="Frequency (GHz)", ylabel=name)
axes[0].legend()
plt.show()

# %%
check("Γ", "WR-1.5 at six frequencies", {"HFSS": hfss, "sweep": at_hfss.reflection}, 0.02)
routes = {"the measurement": measured.reflection, "sweep": band.reflection}
check("Γ", "WR-1.5 from 500 to 750 GHz", routes, 0.02)

# %% [markdown]
# These gaps are a thousand times those of the finite elements, and neither is evidence against us.
# The HFSS file does not state its mesh or its flange. A mesh that is not graded resolves the rim
# poorly, and a finite flange adds an echo. Either could explain 0.01, and we cannot tell which
# does.
#
# The measurement is real, but it is no independent proof. The analyser's own calibration very
# likely used a simulated open guide as one of its standards, and so it partly measures that
# simulation. What it does show is that a real flange, with real walls, behaves like our ideal one
# to about 0.01.
#
# ## Can the error be believed?
#
# `solve` estimates its error from the ladder of [chapter 7](07_matrix_equation.ipynb). It solves at
# three orders, takes the largest change of any reflected wave, doubles it, and adds $10^{-9}$ for
# rounding. That is a rule of thumb, not a theorem, so we put it on trial. We draw guides from
# square to 100:1, wide or tall, filled or not, before half-spaces with any mix of $\varepsilon$,
# $\mu$ and loss.

# %%
rng = np.random.default_rng(2026)
wavelength = constants.c / 10e9


def between(low, high, chance=1.0):
    """A number spread evenly in its logarithm, with the given chance, and else 1."""
    return low * (high / low) ** rng.random() if rng.random() < chance else 1.0


# %%
def random_problem():
    filling = wg.Medium(between(1, 10, 0.4), between(1, 3, 0.15))
    long = between(0.505, 1.6) * wavelength / np.sqrt(filling.eps * filling.mu)
    sides = rng.permutation([long, long / between(1, rng.choice([3, 3, 100]))])
    loss = 1 - 1j * between(1e-3, 2) * (rng.random() < 0.4)
    return wg.Guide(*sides, filling), wg.Medium(between(0.5, 12, 0.6) * loss, between(1, 3, 0.2))


# %% [markdown]
# Into each we send one of the modes that it carries. A solve at the tightest tolerance stands for
# the truth. We solve again at a looser one, and compare the claimed error with the real one.


# %%
def trial():
    size, medium = random_problem()
    lowest = "TE10" if size.width > size.height else "TE01"
    modes = [f"{kind}{m}{n}" for kind in ("TE", "TM") for m in range(1, 4) for n in range(1, 4)]
    modes = [lowest, *(m for m in ("TE20", "TE02", *modes) if size.cutoff(m) < 10e9)]
    options = {"outside": medium, "incident": str(rng.choice(modes))}
    loose = wg.solve(size, 10e9, tol=between(1e-6, 1e-2), **options)
    truth = wg.solve(size, 10e9, tol=1e-8, **options)
    return loose.error, max(abs(wave - truth.reflected[m]) for m, wave in loose.reflected.items())


# %% [markdown]
# Each dot is one problem. A real error below $10^{-12}$ is drawn at that level.

# %%
claimed, real = np.array([trial() for _ in range(250)]).T

# %%
fig, ax = plt.subplots(figsize=(5, 3.8))
ax.loglog(claimed, np.maximum(real, 1e-12), ".", alpha=0.6)
ax.fill_between([1e-10, 1e-4], [1e-10, 1e-4], 1e-4, color="C1", alpha=0.2, lw=0)
ax.text(7e-10, 3e-6, "Here the estimate\nwould be too small")
ax.set(xlabel="Error claimed", ylabel="Real error", xlim=(5e-10, 1e-4), ylim=(5e-13, 1e-4))
plt.show()

# %%
check_below("Error", "In 250 random problems", {"the real error": real, "the claim": claimed})

# %% [markdown]
# It never falls short, and is often a hundred times too careful. That is the price of looking two
# rungs down a ladder that converges so quickly. Even a loose tolerance gets about six digits,
# because the lowest ladder is already that good.
#
# ## At the limits
#
# One kind of fault would pass this trial. If the *kernels* were wrong, every rung would share the
# mistake, and the ladder would converge with confidence to a wrong number. Quadrature fails first
# at extremes, so we go to the limits of what `solve` accepts: 20 wavelengths a side, an aspect of
# 100:1, and media that are nearly metal or very dense. Sizes here are in wavelengths of free space.


# %%
def extreme(width, height, eps_inside=1, eps=1):
    size = wg.Guide(width * wavelength, height * wavelength, wg.Medium(eps_inside))
    return size, wg.Medium(eps)


extremes = {
    "a 100:1 slot": extreme(0.6, 0.006),
    "a tall slot on water": extreme(0.006, 0.6, eps=62 - 32j),
    "a slot 20 wavelengths long": extreme(19.99, 0.2),
    "a slot on a conductor": extreme(0.6, 0.01, eps=1 - 2200j),
    "a filling of ε = 10,000": extreme(0.007, 0.003, eps_inside=1e4),
    "20 × 20 wavelengths": extreme(19.99, 19.99),
}

# %% [markdown]
# At each extreme we compare all eight kernels with the contour integrals of
# [chapter 6](06_kernels.ipynb), each scaled by its largest element.


# %%
def both_routes(problem, name):
    kappa = problem.kappa1 if name[0] in "KG" else problem.kappa2
    slow = slow_kernel(name, 0, 1, 2, kappa=kappa, p=problem.p, exponents=paper.exponents(problem))
    return np.array([getattr(paper, name[0])(problem, name[2], 0, 1, 2), slow]) / abs(slow).max()


# %%
for title, (size, medium) in extremes.items():
    problem = paper.pose(size, 10e9, medium)
    fast, slow = np.stack([both_routes(problem, name) for name in NAMES], axis=1)
    check("Limits", f"The kernels for {title}", {"Ewald's split": fast, "contours": slow}, 1e-9)

# %% [markdown]
# With the kernels sound, the ladder can be tried there too. We leave out the last, whose two solves
# would take a minute.

# %%
routes = {"the real error": [], "the claim": []}
for size, medium in list(extremes.values())[:-1]:
    options = {"outside": medium, "incident": "TE10" if size.width > size.height else "TE01"}
    loose, truth = (wg.solve(size, 10e9, tol=tol, **options) for tol in (1e-5, 1e-8))
    routes["the real error"].append(loose.reflection - truth.reflection)
    routes["the claim"].append(loose.error)
check_below("Error", "At five extremes", routes)

# %% [markdown]
# ## Where we stand
#
# A method that shares no formula with ours agrees to seven digits, and one that shares not even the
# idea agrees to five, which is all that it has. The error estimate has held wherever we tried it.
# So the solution is good enough to be a *standard*, against which an instrument is corrected.
# [Chapter 10](10_lab_bench.ipynb) takes it to the bench.
