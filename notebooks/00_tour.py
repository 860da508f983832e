# %% [markdown]
# # A tour
#
# A rectangular waveguide ends in a large metal plate. A wave travels up the guide and meets the
# open end. How much of it comes back, and where does the rest go?
#
# This is about the simplest antenna there is. It is the element of many phased arrays, a probe for
# measuring materials, and a calibration standard for network analysers. It is also one of the few
# antennas that can be solved exactly. H. Serizawa and K. Hongo did so in *The Exact Formulation of
# a Flanged Rectangular Waveguide Antenna*, which we shall call "the paper". It takes four pages and
# skips most of the steps. These chapters give them all, and test each equation on the computer as
# it appears. You need to know Maxwell's equations, and nothing about the method.
#
# First, let us see what the solution can do. Every chapter starts from the same three settings.
# Change them and run it again: the text quotes numbers for the values below.

# %% tags=["parameters"]
guide = "WR-90"  # a standard size
frequency = 10e9  # Hz
eps_outside = 1.0  # relative permittivity of the half-space

# %%
import matplotlib.pyplot as plt
import numpy as np

import wglib as wg
from wglib import plots
from wglib.checks import check

plots.use_style()

# %% [markdown]
# ## The problem
#
# The guide runs along the negative $z$ axis and ends in the plane $z = 0$. Its opening, the
# *aperture*, measures $2a \times 2b$ and is centred on the origin O. The rest of that plane is the
# *flange*, which has no end. Flange and walls conduct perfectly.
#
# The half-space $z > 0$ is region I, with permittivity $\varepsilon_1$ and permeability $\mu_1$.
# The inside of the guide is region II, with $\varepsilon_2$ and $\mu_2$. We know the incident wave
# $\mathbf E^i$, and we want the reflected wave $\mathbf E^r$ and the radiated wave $\mathbf E^d$. A
# distant point has the spherical coordinates $r$, $\theta$ and $\phi$. All fields go with time as
# $\exp(+j\omega t)$, so loss makes the imaginary part of $\varepsilon$ negative.

# %%
plots.geometry()
plt.show()

# %% [markdown]
# ## The answer in three lines
#
# WR-90 is the usual guide for the X band. At 10 GHz it carries a single mode, TE10, whose electric
# field points along $y$ and makes one half-wave across the width. We send in one watt of it. The
# library works in SI units, and takes $\varepsilon$ and $\mu$ relative to free space.

# %%
pipe = wg.Guide.standard(guide)
solution = wg.solve(pipe, frequency, outside=wg.Medium(eps=eps_outside))
solution

# %% [markdown]
# There was no mesh to refine and no number of terms to choose. We may ask for a tolerance, here the
# default of $10^{-6}$, and the result says what error is left.
#
# The reflection coefficient $\Gamma$ is the ratio of the reflected to the incident transverse
# electric field at $z = 0$. Seen from the guide, the aperture is a load whose admittance, relative
# to that of the mode, is $(1 - \Gamma)/(1 + \Gamma)$.

# %%
gamma = solution.reflection
print(f"Γ = {gamma:.4f}, so {abs(gamma) ** 2:.1%} of the power comes back")
print(f"admittance = {solution.admittance:.3f}")

# %% [markdown]
# An open pipe is a surprisingly good antenna: about 94% of the power leaves. The imaginary part of
# the admittance is positive, so the aperture acts as a capacitor. We shall see in a moment where it
# stores its charge. The match changes little across the guide's band, as a Smith chart shows. That
# is the complex plane of $\Gamma$: its centre is a perfect match, and the dot marks the lowest
# frequency.

# %%
band = wg.sweep(pipe, np.linspace(*pipe.band, 101), outside=solution.outside)
fig, (left, right) = plt.subplots(1, 2, figsize=(7.5, 3.3))
plots.smith(band, left)
plots.reflection(band, right)
plt.show()

# %% [markdown]
# ## The field in the aperture
#
# Textbooks assume that the aperture holds the field of the incident mode: a half-wave along $x$,
# and no change along $y$. Here is the magnitude of the true transverse field, $E_t$.

# %%
plots.aperture_field(solution)
plt.show()

# %% [markdown]
# The half-wave is there, but so are two bright lines. Charge crowds onto the sharp edges at
# $y = \pm b$, and the field beside them is infinite: in air it grows as the distance to the power
# $-1/3$. A sum of smooth guide modes needs a great many terms to imitate that. The paper's idea is
# to build the aperture field from functions that already have the right power at the rim, and are
# exactly zero on the flange. A few of them then give many digits.
#
# ## The wave leaves
#
# Once we know the aperture field, we know the field everywhere. This is $E_y$ in the plane $x = 0$
# at one instant, with the metal in grey.

# %%
plots.wave(solution)
plt.show()

# %% [markdown]
# Flat wavefronts arrive from the left, bend round the edges and spread out as spheres. The picture
# fades towards the flange, because a conductor allows no $E_y$ along its surface. But the wave is
# still there. Its field has turned to point along $z$, and nothing stops it from running along the
# metal.
#
# Far away, only the direction matters. The *directivity* is the power sent in one direction, over
# what it would be if the radiated power were spread evenly over a whole sphere; dBi means this
# ratio in decibels. A lossy half-space absorbs the wave before it gets far, so here we keep only
# the real part of its permittivity.

# %%
lossless = wg.solve(pipe, frequency, outside=wg.Medium(eps=np.real(eps_outside)))
plots.pattern(lossless)
plt.show()
print(f"Straight ahead: {10 * np.log10(lossless.directivity(0, 0)):.2f} dBi")

# %% [markdown]
# The E-plane, $\phi = 90°$, is the cut that we have just seen, and its pattern is nearly flat. In
# the H-plane, $\phi = 0$, the electric field lies parallel to the flange, which shorts it out at
# $\theta = \pm 90°$.
#
# ## Why believe it?
#
# Because we check. A check computes one quantity by two different routes, and stops the notebook if
# they disagree. Here is the first. The power that leaves the guide is $1 - |\Gamma|^2$ watts, less
# what returns in other modes if the guide carries any. The same power must turn up when we
# integrate the far field over all directions.

# %%
routes = {
    "the far field": lossless.radiated_power,
    "the waves in the guide": 1 - sum(abs(wave) ** 2 for wave in lossless.reflected.values()),
}
check("Power", "The radiated power", routes, 1e-8)

# %% [markdown]
# Every numbered equation of the paper gets such a check, under its own number. Our copy of the
# paper has some wrong formulas, and the checks show those too.
#
# ## The way ahead
#
# Chapters 1 to 8 are the derivation, and are best read in order. After them you could write the
# solver yourself. The others put it to work, and can be read in any order.
#
# | Chapter | Its question | Equations of the paper |
# |---|---|---|
# | [1. Guide modes](01_guide_modes.ipynb) | What can the field in the guide be, and what must hold at $z = 0$? | (1), (2) |
# | [2. The Weber–Schafheitlin discontinuity](02_weber_schafheitlin.ipynb) | How can smooth waves add up to zero on the flange? | (3), (5) |
# | [3. The edge condition](03_edge_condition.ipynb) | How does the field behave at the rim? | |
# | [4. The Kobayashi potential](04_kobayashi_potential.ipynb) | What can the field in the half-space be? | (4) |
# | [5. Gegenbauer projection](05_gegenbauer_projection.ipynb) | How does a condition at every point become a list of equations? | (6), (8) |
# | [6. The kernels](06_kernels.ipynb) | How do we evaluate integrals and series that hardly converge? | (9), (10) |
# | [7. The matrix equation](07_matrix_equation.ipynb) | How do the parts give $\Gamma$? | (7) |
# | [8. The far field](08_far_field.ipynb) | Where does the power go? | (11), (12) |
# | [9. Validation](09_validation.ipynb) | Do other methods, and measurements, agree? | |
# | [10. The lab bench](10_lab_bench.ipynb) | How do we calibrate with it, and measure a permittivity? | |
# | [11. Arrays](11_arrays.ipynb) | How do guides in one flange couple? | |
# | [12. The explorer](12_explorer.ipynb) | What happens if I change this? | |
# | [13. The figures](13_figures.ipynb) | What would a full paper show? | |
#
# The notation is the paper's, wherever it has one. These symbols recur, and this is where to find
# them.
#
# | Symbol | Meaning | Chapter |
# |---|---|---|
# | $\xi$, $\eta$, $z_a$; $p$, $q$ | $x/a$, $y/b$, $z/a$; $a/b$, $b/a$ | 1 |
# | $\kappa_1$, $\kappa_2$ | $a$ times the wavenumbers of the half-space and of the guide's filling | 1 |
# | $\alpha$, $\beta$; $\kappa_t$ | Wavenumbers in $\xi$ and $\eta$; $\sqrt{\alpha^2 + p^2\beta^2}$ | 1, 4 |
# | $h$, $\gamma$; $\zeta$ | How a wave varies along $z_a$ in the guide; in the half-space | 1, 4 |
# | $W_\ell^\nu$, $\Lambda_\ell^\nu$ | The aperture function of degree $\ell$ and exponent $\nu$, and its spectrum | 2 |
# | $\rho$; $\nu_e$, $\nu_m$ | The distance from the rim; the electric and the magnetic exponent there | 3 |
# | $\sigma$, $\tau$; $\sigma'$, $\tau'$ | The exponents of the basis functions; of the test functions | 3 |
# | $N$ | The order: how many functions we keep along each side | 3 |
# | $(u, v)$; $\bar u$, $\bar v$ | The symmetry class; $1 - u$, $1 - v$ | 4 |
# | $X_{mn}$, $Y_{mn}$; $\tilde X$, $\tilde Y$ | The unknown coefficients; the spectra that they sum to | 4, 5 |
# | $\mathcal G$, $R$ | The Green function, and the distance between its two points | 4 |
# | $P$, $Q$; $K$, $G$, $S$, $T$ | The right-hand sides; the kernels | 5, 6 |
#
# We begin where the wave does, inside the guide: [chapter 1](01_guide_modes.ipynb).
