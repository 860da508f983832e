# %% [markdown]
# # 10. The lab bench
#
# What is an exactly known reflection good for?
#
# Two things, one the inverse of the other. If we know what is outside the guide, we know $\Gamma$,
# and the open guide is a standard for calibrating a network analyser. If we measure $\Gamma$, we
# can find out what is outside, and the guide is a probe for permittivity. Real samples are lossy,
# which the paper leaves out, so we begin with that.

# %% tags=["parameters"]
guide = "WR-90"  # a standard size
frequency = 10e9  # Hz
eps_outside = 1.0  # relative permittivity of the half-space

# %%
import tempfile
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import skrf

import wglib as wg
from wglib import paper, plots
from wglib.checks import check
from wglib.checks.calculus import rim_rule
from wglib.checks.mode_matching import extrapolated_mode_matching, mode_matching

plots.use_style()
pipe = wg.Guide.standard(guide)
a, b = pipe.width / 2, pipe.height / 2

# %% [markdown]
# ## What loss changes
#
# In this chapter $\varepsilon = \varepsilon' - j\varepsilon''$ is the relative permittivity of the
# half-space, and $\varepsilon''/\varepsilon'$ is its *loss tangent*. No step of the derivation
# needed $\varepsilon$ to be real, and only three things change.
#
# 1. **The branch point leaves the axis.** $\kappa_1$ moves into the lower half-plane, so
#    $\zeta = \sqrt{\alpha^2 + p^2\beta^2 - \kappa_1^2}$ never vanishes, and
#    $\operatorname{Re}\zeta > 0$ picks the root. Every plane wave now decays.
#    [Chapter 6](06_kernels.ipynb) works with the Green function in real space, which takes any
#    complex $\kappa_1$.
# 2. **The edge exponent becomes complex.** The field at the rim still goes as $\rho^{\nu_e - 1}$,
#    but $\rho^{j \operatorname{Im}\nu_e}$ makes its phase wind slowly as we approach. The basis
#    uses $\operatorname{Re}\nu_e$, and one more real power beside it,
#    $\operatorname{Re}\nu_e + |\operatorname{Im}\nu_e|$, imitates the winding: near the rim the
#    difference of two close powers is a logarithm, and so is the phase. A lossy $\mu$ does the same
#    to $\nu_m$.
# 3. **There is no far field.** All the power that leaves the guide turns into heat.

# %%
for eps in (4, 4 - 1j, 4 - 4j, 62 - 32j):
    print(f"ε = {eps:<8g} ν_e = {paper.wedge_exponents(eps, 1, 1, 1)[0]:z.4f}")

# %% [markdown]
# The imaginary part stays small, even for water, the last line. To test the lossy solution we ask
# mode matching again.

# %%
lossy = wg.Medium(eps=4 - 1j)
solution = wg.solve(pipe, frequency, outside=lossy, tol=1e-8)
classical = extrapolated_mode_matching(pipe, frequency, outside=lossy)
check("Loss", "Γ on ε = 4 − j", {"mode matching": classical, "solve": solution.reflection}, 1e-5)

# %% [markdown]
# The power balance survives in another form. What the guide loses must cross the aperture, as the
# flux of $\frac12 \operatorname{Re} (\mathbf E \times \mathbf H^*)$ with the H of the half-space.

# %%
nodes, weights = rim_rule(41)
x, y = a * nodes[:, None], b * nodes
(E_x, E_y), (H_x, H_y, _) = solution.aperture_field(x, y), solution.field(x, y, 0)[1]
flux = a * b / 2 * weights @ (E_x * H_y.conj() - E_y * H_x.conj()).real @ weights
lost = 1 - sum(abs(wave) ** 2 for wave in solution.reflected.values())
check("Loss", "The power into the sample", {"Poynting's flux": flux, "the waves": lost}, 1e-5)

# %% [markdown]
# ## The open guide as a calibration standard
#
# A network analyser does not see $\Gamma$. Between its receivers and the flange lie couplers,
# cables and adapters, together an unknown two-port called the *error box*. The box reflects
# $e_{00}$ towards the analyser and $e_{11}$ towards the load, and it passes $e_{10}$ on the way out
# and $e_{01}$ on the way back. Each echo between the box and the load brings a factor
# $e_{11}\Gamma$. Summing that geometric series, the analyser reads
#
# $$
# \Gamma_{\text{read}} = e_{00} + \frac{e_{01} e_{10}\, \Gamma}{1 - e_{11} \Gamma} .
# $$
#
# There are three unknowns, $e_{00}$, $e_{11}$ and the product $e_{01}e_{10}$, so three known loads
# fix them. A short circuit, which is a metal plate, and the same plate behind a *shim*, a short
# piece of guide, are easy to make. The third should lie far from both, near the centre of the Smith
# chart, and the open guide does that with no part to make at all. We need its $\Gamma$ across the
# band, as a Touchstone file.

# %%
band = np.linspace(*pipe.band, 51)
standard = wg.sweep(pipe, band, outside=wg.Medium(eps=eps_outside))
with tempfile.TemporaryDirectory() as folder:
    standard.write_touchstone(Path(folder) / "open.s1p")
    header = (Path(folder) / "open.s1p").read_text().splitlines()[:5]
    stored = wg.read_touchstone(Path(folder) / "open.s1p")
print(*header, sep="\n")

# %% [markdown]
# The shell command `wglib sweep WR-90 -o open.s1p` writes such a file too. Mind the last line
# above. The format demands a reference resistance, but a guide has no 50 Ω in it: $\Gamma$ is a
# ratio of TE10 waves, and must not be renormalised.
#
# Now we rehearse a calibration. We invent an error box, and a device with $\Gamma = 0.1$ to
# measure. The shim is a quarter of a guide wavelength at the middle of the band, so there the way
# in and out turns the phase by $\pi$. Elsewhere the phase goes as $h_{10}$, that is, as
# $\sqrt{f^2 - f_c^2}$, where $f_c$ is the cutoff of TE10.


# %%
def network(gamma):
    return skrf.Network(frequency=skrf.Frequency.from_f(band, unit="Hz"), s=gamma + 0j * band)


def reading(gamma):
    delay = np.exp(-9j * np.pi * band / band[0])
    return network(0.05 + 0.02j + 0.8 * delay * gamma / (1 - 0.15j * gamma))


phase = np.sqrt(band**2 - pipe.cutoff("TE10") ** 2)
shorts = [-1, -np.exp(-1j * np.pi * phase / phase[25])]

# %% [markdown]
# scikit-rf solves for the box, given the three readings and what we believe the three loads to be.


# %%
def calibrated(believed):
    """Return what the device seems to be, if the open guide is taken to reflect `believed`."""
    readings = [reading(gamma) for gamma in (*shorts, standard.reflection)]
    ideals = [network(gamma) for gamma in (*shorts, believed)]
    return skrf.calibration.OnePort(readings, ideals).apply_cal(reading(0.1)).s[:, 0, 0]


# %%
routes = {"the corrected reading": calibrated(stored.reflection), "the device": 0.1}
check("Calibration", "The file serves as a standard", routes, 1e-9)

# %% [markdown]
# A calibration is only as good as that belief. Suppose that we had taken the textbook's $\Gamma$,
# which assumes that the aperture holds TE10 alone, or that of a few modes more.

# %%
fig, ax = plt.subplots(figsize=(5.6, 3.2))
for terms, name in ((1, "TE10 alone"), (2, "2 × 2 modes"), (4, "4 × 4 modes")):
    believed = [mode_matching(pipe, f, terms, outside=standard.outside[0]) for f in band]
    ax.semilogy(band / 1e9, abs(calibrated(np.array(believed)) - 0.1), label=name)
ax.set(xlabel="Frequency (GHz)", ylabel="Error of the corrected Γ", ylim=(1e-4, 0.1))
ax.legend(ncols=3, loc="lower center")
plt.show()

# %% [markdown]
# The error of the standard passes almost unchanged into every later measurement. With TE10 alone it
# is about 0.02, a fifth of what we set out to measure.
#
# ## The map from ε to Γ
#
# Now press the flange on a sample. $\Gamma$ is an analytic function of $\varepsilon$, since
# $\varepsilon$ enters the kernels only through $\kappa_1$. We draw the image of a grid that runs
# from air to water, with loss tangents from 0 to 1.


# %%
def reflection(eps):
    return wg.solve(pipe, frequency, outside=wg.Medium(eps=eps), tol=1e-4).reflection


real_parts, tangents = np.geomspace(1, 64, 19), np.linspace(0, 1, 5)
grid = np.array([[reflection(e * (1 - 1j * t)) for t in tangents] for e in real_parts])

# %%
fig, ax = plt.subplots(figsize=(7, 3.6))
ax.plot(grid.real, grid.imag, "C0", lw=1)
ax.plot(grid[::3].real.T, grid[::3].imag.T, "C1", lw=1)
for e, gamma in zip(real_parts[::3], grid[::3, 0], strict=True):
    ax.annotate(f"{e:.0f}", (gamma.real, gamma.imag), (-4, -13), textcoords="offset points")
ax.legend(ax.lines[4:6], ["loss tangent 0 (lowest), ¼, … 1", "ε′ as labelled"], loc="lower left")
ax.set(xlabel="Re Γ", ylabel="Im Γ", aspect="equal")
ax.margins(0.05, 0.12)
plt.show()

# %% [markdown]
# The grid does not fold, so each $\Gamma$ has one $\varepsilon$. It covers only a small part of the
# unit disc: a $\Gamma$ below the lowest curve would need gain, and most others no material at all.
# And it shrinks towards $\Gamma = -1$, as a dense sample looks more and more like metal.
#
# ## How sensitive is it?
#
# A simple model explains the shrinking. If the sample filled a continuation of the guide, the
# aperture would be a step between two wave admittances. That of TE10 goes as $h_{10}$
# ([chapter 1](01_guide_modes.ipynb)), and so
#
# $$
# \frac{1 - \Gamma}{1 + \Gamma} = \sqrt{\frac{\varepsilon - (f_c/f)^2}{1 - (f_c/f)^2}} .
# $$
#
# For a large $\varepsilon$ this gives
# $1 + \Gamma \approx 2\sqrt{1 - (f_c/f)^2}\; \varepsilon^{-1/2}$, and so $|d\Gamma/d\varepsilon|$
# falls as $\varepsilon^{-3/2}$. Let the measurement have a noise of standard deviation $s$ in each
# of $\operatorname{Re}\Gamma$ and $\operatorname{Im}\Gamma$. An analytic map only turns and scales
# a small disc, so $\varepsilon'$ and $\varepsilon''$ each get the uncertainty
#
# $$
# s_\varepsilon = \frac{s}{|d\Gamma/d\varepsilon|} .
# $$
#
# `retrieve_permittivity`, which the next section explains, reports this with the exact derivative.
# We hand it the lowest curve of the map.

# %%
found = wg.retrieve_permittivity(pipe, np.full(19, frequency), grid[:, 0], noise=0.005)
step = np.sqrt(1 - (pipe.cutoff("TE10") / frequency) ** 2)
fig, ax = plt.subplots(figsize=(5.6, 3.2))
ax.loglog(real_parts, found.uncertainty, "o-", label="exact")
ax.loglog(real_parts, 0.005 * real_parts**1.5 / step, "--", label="$ε^{3/2}$, from the step")
ax.set(xlabel="ε′ of a lossless sample", ylabel="Uncertainty of ε for s = 0.005")
ax.legend()
plt.show()

# %% [markdown]
# A good calibration, $s = 0.005$, gives a plastic to 1.5 % but water only to 6 %. And since the
# same uncertainty falls on $\varepsilon''$, this probe cannot see a loss tangent below about 0.01.
# That is a job for a resonator.
#
# ## Inverting the map
#
# The step model can be solved for $\varepsilon$ in closed form. Call the result the *apparent*
# permittivity. It is wrong, because the real wave spreads sideways, but it is never far off and it
# is nearly linear in the true one. So its real part makes a first guess, and it is a good variable
# to iterate in: compute the exact $\Gamma$ of the guess, and correct the guess by what its apparent
# permittivity lacks. We try that on the sample with $\varepsilon = 4 - j$.


# %%
def apparent(gamma):
    return (step * (1 - gamma) / (1 + gamma)) ** 2 + 1 - step**2


measured = solution.reflection
eps = complex(apparent(measured).real)
for _ in range(5):
    print(f"{eps:.2f}")
    eps += apparent(measured) - apparent(reflection(eps))

# %% [markdown]
# `retrieve_permittivity` does the same with Newton's method, which also yields
# $d\Gamma/d\varepsilon$. To test it on data that it did not make, we hand it the $\Gamma$ of mode
# matching.

# %%
found = wg.retrieve_permittivity(pipe, frequency, classical, tol=1e-8)
routes = {"ε from mode matching's Γ": found.eps[0], "the sample": lossy.eps}
check("Retrieval", "The permittivity comes back", routes, 1e-4)

# %% [markdown]
# Is the stated uncertainty right? We measure the same sample 200 times, with noise, and compare the
# scatter with the claim. So few samples fix a standard deviation to about 4 %.

# %%
noise = np.random.default_rng(10).normal(0, 0.005, (200, 2)) @ [1, 1j]
noisy = wg.retrieve_permittivity(pipe, np.full(200, frequency), measured + noise, noise=0.005)
scatter = np.std(noisy.eps) / np.sqrt(2)
routes = {"the scatter": scatter, "the stated uncertainty": noisy.uncertainty.mean()}
check("Retrieval", "The uncertainty of ε", routes, 0.12, relative=True)

# %% [markdown]
# ## Real data
#
# scikit-rf's measurement of an open WR-1.5 guide, which we met in [chapter 9](09_validation.ipynb),
# is a measurement of the permittivity of air. At the shell this would be
# `wglib permittivity ro,1.s1p --guide WR-1.5`.

# %%
data = wg.read_touchstone(Path(skrf.data.pwd) / "ro,1.s1p")
air = wg.retrieve_permittivity(wg.Guide.standard("WR-1.5"), data.frequency, data.reflection)
check("Retrieval", "Air from 500 to 750 GHz", {"the measured ε": air.eps, "one": 1}, 0.03)

# %%
fig, (left, right) = plt.subplots(1, 2, figsize=(7.5, 3))
for ax, centre in ((left, 1), (right, 0)):
    plots.permittivity(air, ax)
    ax.set(ylim=(centre - 0.05, centre + 0.05), ylabel="ε′" if centre else "ε″")
    ax.get_legend().remove()
plt.show()

# %% [markdown]
# The bands reach one standard uncertainty to each side, for the default noise of 0.005. At many
# points the air seems a little thinner than vacuum, or seems to have gain. That is what noise does
# to a value on the edge of the possible, and those values are reported as they are: clipping them
# would bias every average. The model simply continues analytically across $\varepsilon'' = 0$.
#
# A point that lies farther out than noise can explain is *flagged*, with its reason, and the others
# stand. Here are three points from our map, one that returns more than was sent, and one from far
# below the lowest curve.

# %%
odd = wg.retrieve_permittivity(pipe, np.full(5, frequency), [*grid[3:6, 1], 1.02, -0.5 - 0.25j])
for flag in odd.flags:
    print(flag or "fine")

# %% [markdown]
# Where most points are flagged, a warning names the likely cause: the wrong guide, no calibration,
# or data in the other sign convention, $e^{-i\omega t}$. That last slip can pass point by point.
# The map above straddles the real axis, so the conjugate of one sample's $\Gamma$ is often that of
# another. The warning therefore also looks at the whole band, for a steady gain, or for a
# permittivity that is much flatter when the data are conjugated. A few points alone cannot give it
# away.
#
# ## What the model assumes
#
# The numerical error is now far below the noise. What limits a real measurement is how well it
# keeps three promises: a **thick sample**, an **infinite flange** and **no air gap**. The exact
# field shows what the first two ask for. We follow it from the aperture straight into the sample,
# and along the flange.

# %%
distance = np.geomspace(0.5, 10, 40) * pipe.width
fig, axes = plt.subplots(1, 2, figsize=(7.5, 3.1), sharey=True)
for tangent in (0, 0.03, 0.3):
    sample = wg.solve(pipe, frequency, outside=wg.Medium(4 * (1 - 1j * tangent)), tol=1e-4)
    for ax, point in zip(axes, ((0, 0, distance), (0, distance, 0)), strict=True):
        E = np.linalg.norm(sample.field(*point)[0], axis=0) / abs(sample.aperture_field(0, 0)[1])
        ax.plot(distance * 1e3, 20 * np.log10(E), label=f"loss tangent {tangent}")
axes[0].set(xlabel="Depth z (mm)", ylabel="|E| over that in the aperture (dB)", ylim=(-70, 5))
axes[1].set(xlabel="Along the flange, y (mm)")
axes[1].legend(title="ε′ = 4")
plt.show()

# %% [markdown]
# An echo from the back of the sample has travelled twice its thickness, and one from the edge of
# the flange twice its radius. To hide below a noise of 0.005, the field at that doubled distance
# should be down by some 45 dB. With a loss tangent of 0.3 a few centimetres do. Without loss,
# spreading alone hardly gets there: use a large sample with a slanted or absorbing back, or gate
# the echo out in time. A ripple in $\varepsilon$ across the band is the sign of such an echo.
#
# An air gap is the worst, because nothing shows it. The electric field at the rim is largely normal
# to the flange, and for that field a gap is a capacitor in series with the sample, where it counts
# as much as $\varepsilon'$ times its thickness of the material. A gap of 0.1 mm on a ceramic of
# $\varepsilon' = 10$ acts like a millimetre, a tenth of the height of WR-90. So liquids and soft
# samples measure well, and hard ones must be lapped flat.
#
# ## Where we stand
#
# One guide has given us a standard and a probe. The paper ends by promising more than one.
# [Chapter 11](11_arrays.ipynb) puts many in the same flange.
