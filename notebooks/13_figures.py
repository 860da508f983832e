# %% [markdown]
# # 13. The figures
#
# What would a full paper on this antenna show? Serizawa and Hongo's four pages have one figure, the
# geometry, and no numerical result. This chapter draws that figure and adds the others.
#
# Each is written to the folder `figures` (after `make`, that is `reports/figures`) as PDF, SVG and
# PNG, at the width of one or two columns of a journal. Each panel's curves are beside it as CSV,
# with a row for every point. The text describes WR-90 in air at 10 GHz, and all $\varepsilon$ are
# relative.

# %% tags=["parameters"]
guide = "WR-90"  # a standard size
frequency = 10e9  # Hz
eps_outside = 1.0  # relative permittivity of the half-space

# %%
import matplotlib.pyplot as plt
import numpy as np
from scipy import constants, integrate

import wglib as wg
from wglib import paper, plots
from wglib.checks.mode_matching import mode_matching, unknowns

plots.use_style()

# %% [markdown]
# Two small helpers serve all the figures. One makes lettered panels, 3.5 inches wide, and the other
# writes a figure and shows it. Curves differ in their dashes as well as in colour, so they survive
# printing in grey.

# %%
DASHES = ["-", "--", "-.", ":"]


def panels(rows=1, columns=1, height=2.8):
    fig = plt.figure(figsize=(3.5 * columns, height * rows))
    axes = fig.subplots(rows, columns, squeeze=False).ravel()
    for letter, ax in zip("abcd", axes, strict=False):
        ax.set_prop_cycle(plt.rcParams["axes.prop_cycle"][:4] + plt.cycler(linestyle=DASHES))
        ax.set_title(f"({letter})" if len(axes) > 1 else "", loc="left")
    return axes


def publish(name):
    plots.save(plt.gcf(), f"figures/{name}")
    plt.show()


# %% [markdown]
# Most figures show one solution. Fields converge more slowly than $\Gamma$ does, so we ask for the
# tightest tolerance. A lossy half-space has no far field, so the patterns use the real part of its
# permittivity.

# %%
pipe = wg.Guide.standard(guide)
outside, clear = wg.Medium(eps=eps_outside), wg.Medium(eps=np.real(eps_outside))
solution = wg.solve(pipe, frequency, outside=outside, tol=1e-8)
lossless = wg.solve(pipe, frequency, outside=clear, tol=1e-8)

# %% [markdown]
# ## The geometry
#
# Our copy of the paper holds only the caption of its Figure 1, so this drawing follows the
# statement of the problem in its section 2. The incident wave $\mathbf E^i$ comes up the guide,
# region II. At the aperture, $2a \times 2b$, it divides into the reflected wave $\mathbf E^r$ and
# the wave $\mathbf E^d$ that radiates into region I.

# %%
plots.geometry()
publish("geometry")

# %% [markdown]
# ## Reflection against frequency
#
# We keep the width, and so the cutoff of TE10, and change the height. At cutoff the wave impedance
# of the mode is infinite, so any aperture looks like a short circuit and all the curves start from
# $\Gamma = -1$. Well above it, the taller the guide, the better the match. Panels (c) and (d) show
# the real and imaginary parts of the admittance $(1 - \Gamma)/(1 + \Gamma)$. The conductance of a
# narrow slot is nearly proportional to its height, and that of the square guide is near 1. The
# susceptance is positive, that of a capacitor, except in the square guide near cutoff.

# %%
frequencies = pipe.cutoff() * (1 + np.linspace(0.03, 1, 120) ** 2)
axes = panels(2, 2, height=2.6)
for aspect in (1, pipe.width / pipe.height, 5, 20):
    shape = wg.Guide(pipe.width, pipe.width / aspect)
    sweep = wg.sweep(shape, frequencies, outside=outside)
    for ax, part in zip(axes, ("dB", "phase", "conductance", "susceptance"), strict=True):
        plots.reflection(sweep, ax, part=part, label=f"a/b = {aspect:.3g}")
for ax in (axes[0], axes[1], axes[3]):
    ax.get_legend().remove()
for ax in axes[2:]:
    ax.set_ylim(top=2.4 * abs(eps_outside) ** 0.5)  # both grow without bound at cutoff
axes[2].set_ylim(bottom=0)
publish("reflection_frequency")

# %% [markdown]
# ## Reflection against the permittivity outside
#
# Now the guide is pressed on a material with $\varepsilon = \varepsilon'(1 - j\tan\delta)$, where
# $\tan\delta$ is the loss tangent. A dense material has a low impedance, so $\Gamma$ heads for
# $-1$, and the conductance grows about as $\sqrt{\varepsilon'}$, like that of a plane wave. Loss
# shows mainly in the susceptance, which it turns from capacitive to inductive. The curves of
# $|\Gamma|$ flatten on the right: a measurement of $\Gamma$ tells dense materials apart less well
# than light ones ([chapter 10](10_lab_bench.ipynb)).

# %%
eps = 64 ** (np.linspace(0, 1, 28) ** 1.5)
eps = eps[eps**0.5 * pipe.width * frequency / constants.c < 8]  # wavelengths across
reflections = {}
for loss in (0, 0.25, 1):
    media = [wg.Medium(eps=value * (1 - 1j * loss)) for value in eps]
    solved = [wg.solve(pipe, frequency, outside=medium, tol=1e-5) for medium in media]
    reflections[loss] = np.array([each.reflection for each in solved])

# %% [markdown]
# The four panels are those of the last figure. The phase is continued below $-180°$, so that the
# curves do not jump.

# %%
axes = panels(2, 2, height=2.6)
for loss, gamma in reflections.items():
    y = (1 - gamma) / (1 + gamma)
    parts = {
        "|Γ| (dB)": 20 * np.log10(abs(gamma)),
        "Phase of Γ (degrees)": np.degrees(np.angle(-gamma)) - 180,
        "Conductance, normalised": y.real,
        "Susceptance, normalised": y.imag,
    }
    for ax, (name, values) in zip(axes, parts.items(), strict=True):
        ax.semilogx(eps, values, label=f"tan δ = {loss:g}")
        ax.set(xlabel="ε′ outside", ylabel=name)
        ax.xaxis.set(major_locator=plt.LogLocator(2), major_formatter="{x:g}")
        ax.minorticks_off()
axes[0].legend()
publish("reflection_permittivity")

# %% [markdown]
# ## The aperture field
#
# One watt of TE10 comes in, with its electric field along $y$. In the aperture that co-polar
# component, (a), keeps the half-wave of the mode, and grows without bound towards the two broad
# walls. The cross-polar component, (b), has its own scale. The incident mode has none of it. It
# vanishes on both axes by symmetry, and is singular along the narrow walls, on either side of their
# middle.

# %%
for ax, component in zip(panels(1, 2, height=1.9), "yx", strict=True):
    plots.aperture_field(solution, ax, component=component)
publish("aperture_field")

# %% [markdown]
# ## The slope at the edge
#
# At a distance $\rho$ from the middle of a broad wall, the edge condition predicts
# $|E_y| \propto \rho^{\nu_e - 1}$ ([chapter 3](03_edge_condition.ipynb)), a straight line on
# logarithmic axes. Markers show the solution, and each line has the predicted slope and passes
# through the first marker. Beside our own case are a dense half-space, which steepens the slope,
# and a dense filling, which nearly removes it. The exponent is built into the basis, so this is no
# test of it. What the figure shows is its reach: in air the one power is good out to about a
# hundredth of the half-height $b$. The weaker the singularity, the sooner the next power shows.

# %%
filled = wg.Guide(pipe.width, pipe.height, wg.Medium(eps=9))
cases = {
    "ε₁ = 9": wg.solve(pipe, frequency, outside=wg.Medium(eps=9), tol=1e-8),
    f"ε₁ = {eps_outside:g}": solution,
    "ε₂ = 9": wg.solve(filled, frequency / 3, tol=1e-8),
}

# %%
rho = np.geomspace(1e-7, 1, 15)
(ax,) = panels(height=3.2)
for (name, case), marker, colour in zip(cases.items(), "os^", ("C0", "C1", "C2"), strict=True):
    E_y = abs(case.aperture_field(0, (1 - rho) * pipe.height / 2)[1])
    nu_e, _ = np.real(paper.wedge_exponents(case.outside.eps, 1, case.guide.filling.eps, 1))
    E_y /= E_y[-1]
    ax.loglog(rho, E_y, marker, color=colour, label=name)
    line = E_y[0] * (rho / rho[0]) ** (nu_e - 1)
    ax.loglog(rho, line, "-", color=colour, lw=1, label=f"slope {nu_e - 1:.3f}")
ax.set(xlabel="Distance from the edge, ρ/b", ylabel="|Ey| over its value at the centre")
ax.legend()
publish("edge_slope")

# %% [markdown]
# ## The wave
#
# Here is $E_y$ at one instant, in the E-plane (a) and the H-plane (b). In both $E_y$ lies along the
# flange, and vanishes on it. But in the E-plane the field turns with the wavefronts, and runs along
# the flange as $E_z$, at nearly full strength. In the H-plane it has no way to turn. That is the
# whole difference between the two patterns that follow.

# %%
for ax, plane in zip(panels(1, 2), ("yz", "xz"), strict=True):
    plots.wave(solution, ax, plane=plane, detail=25)
publish("wave")

# %% [markdown]
# ## The patterns
#
# The textbook approximation keeps only TE10 in the aperture, $E_y \propto \cos(\pi x/2a)$. By
# [chapter 8](08_far_field.ipynb) the far field is the spectrum of that at
# $\kappa_a = k_1 a\sin\theta\cos\phi$ and $\kappa_b = k_1 b\sin\theta\sin\phi$, times the factors
# of (12):
#
# $$
# (E_\theta, E_\phi) \propto \frac{\cos\kappa_a}{1 - (2\kappa_a/\pi)^2}\,\frac{\sin\kappa_b}{\kappa_b}\,(\sin\phi,\ \cos\theta\cos\phi).
# $$
#
# The first factor is a sum of two shifted sincs, which spares us its $0/0$. We scale the field so
# that its squared magnitude is the directivity.


# %%
def te10_only(theta, phi, frequency):
    def field(theta, phi):
        across = np.sin(theta) * frequency * clear.eps**0.5 / constants.c
        u, v = pipe.width * across * np.cos(phi), pipe.height * across * np.sin(phi)
        spectrum = (np.sinc(u + 0.5) + np.sinc(u - 0.5)) * np.sinc(v)
        return np.array([spectrum * np.sin(phi), spectrum * np.cos(theta) * np.cos(phi)])

    def intensity(angles):
        return (field(*angles.T) ** 2).sum(axis=0) * np.sin(angles[:, 0])

    quadrant = integrate.cubature(intensity, [0, 0], [np.pi / 2, np.pi / 2]).estimate
    return field(theta, phi) * np.sqrt(np.pi / quadrant)


# %% [markdown]
# The exact field gets the same scale, from its directivity on the axis.


# %%
def exact(theta, phi, frequency):
    case = wg.solve(pipe, frequency, outside=clear, tol=1e-8)
    scale = np.sqrt(case.directivity(0, 0)) / abs(case.far_field(0, 0)[1])
    return scale * case.far_field(theta, phi)


# %% [markdown]
# Panel (a) has the principal planes. Panel (b) is the diagonal plane $\phi = 45°$, where the
# cross-polar field is largest. We use Ludwig's third definition: the co-polar part is
# $E_\theta\sin\phi + E_\phi\cos\phi$, and the cross-polar part is
# $E_\theta\cos\phi - E_\phi\sin\phi$. Along the flange $E_\phi$ vanishes, and the two become equal.
# The approximation is so good that its error needs panels of its own, (c) and (d): about 0.2 dB at
# most. Its E-plane beam is too broad, because the true field is stronger at the edges and so acts
# as a taller source.

# %%
degrees = np.arange(0.0, 90.5, 0.5)
cuts = [  # column, colour, name, φ, and the shares of E_θ and E_φ
    (0, "C0", "E-plane", np.pi / 2, (1, 0)),
    (0, "C1", "H-plane", 0, (0, 1)),
    (1, "C0", "Co-polar", np.pi / 4, (0.5**0.5, 0.5**0.5)),
    (1, "C1", "Cross-polar", np.pi / 4, (0.5**0.5, -(0.5**0.5))),
]


def decibels(model, phi, shares):
    field = np.dot(shares, model(np.radians(degrees), phi, frequency))
    return 20 * np.log10(np.maximum(abs(field), 1e-5))


# %%
axes = panels(2, 2)
for column, colour, name, phi, shares in cuts:
    true, approximate = decibels(exact, phi, shares), decibels(te10_only, phi, shares)
    axes[column].plot(degrees, true, "-", color=colour, lw=1, label=name)
    axes[column].plot(degrees, approximate, ":", color=colour, lw=2, label=f"{name}, TE10 only")
    axes[column + 2].plot(degrees[1:-1], (approximate - true)[1:-1], label=name)

top = 10 * np.log10(lossless.directivity(0, 0)) + 2
axes[0].set(ylabel="Directivity (dBi)", ylim=(top - 25, top))
axes[1].set(ylabel="Directivity (dBi)", ylim=(top - 60, top))
for ax in axes:
    ax.set(xlabel="θ (degrees)", xlim=(0, 90), xticks=range(0, 91, 15))
    ax.set_ylabel(ax.get_ylabel() or "Error of TE10 only (dB)")
    ax.legend()
publish("patterns")

# %% [markdown]
# ## Directivity over the band
#
# A very small aperture in a flange radiates as a magnetic dipole into half of space, with a
# directivity of 3, or 4.77 dBi. Ours lies 1.2 to 2.6 dB above that, and rises as the aperture grows
# in wavelengths. The approximation stays a little too low across the whole band, for the same
# reason as before.

# %%
band = np.linspace(*pipe.band, 22)
(ax,) = panels()
for model, label in ((exact, "Exact"), (te10_only, "TE10 only")):
    ax.plot(band / 1e9, [20 * np.log10(abs(model(0, 0, f)[1])) for f in band], label=label)
ax.set(xlabel="Frequency (GHz)", ylabel="Directivity at θ = 0 (dBi)")
ax.legend()
publish("directivity")

# %% [markdown]
# ## Mode conversion
#
# Above its band the guide carries more modes, and the aperture reflects into every one that has the
# symmetry of the incident mode. This figure is always for air outside. TE10, in (a), never makes
# TE20 or TE01. It first converts at three times its cutoff, into TE30, and only weakly; but TM12,
# once it can travel, takes more power than TE10 itself. Each new mode rises steeply from zero at
# its own cutoff, and leaves a kink in the other curves there. TE11, in (b), shares its cutoff with
# TM11, and sends about as much back in that mode as in its own.

# %%
frequencies = pipe.cutoff() * np.linspace(1.002, 5.2, 150)
cutoffs = [pipe.cutoff(mode) for mode in ("TE11", "TE30", "TE31", "TE12")]
frequencies = np.union1d(frequencies, np.outer(cutoffs, 1 + np.geomspace(1e-6, 1e-2, 7)))


def converted(incident):
    """Return the points (GHz, dB) of each mode that the incident one turns into."""
    curves = {}
    for f in frequencies[frequencies > pipe.cutoff(incident)]:
        for mode, amplitude in wg.solve(pipe, f, incident=incident).reflected.items():
            if amplitude:
                curves.setdefault(mode, []).append((f / 1e9, 20 * np.log10(abs(amplitude))))
    return curves


# %%
for ax, incident in zip(panels(1, 2, height=3.2), ("TE10", "TE11"), strict=True):
    for mode, points in list(converted(incident).items())[:4]:
        ax.plot(*np.transpose(points), label=f"{incident} to {mode}")
    ax.set(xlabel="Frequency (GHz)", ylabel="Reflected amplitude (dB)", ylim=(-80, 0))
    ax.legend(loc="lower left")
publish("mode_conversion")

# %% [markdown]
# ## Convergence
#
# The last figure is the case for the method. Mode matching expands the aperture field in the
# guide's own modes, which know nothing of the edge. Its first point is the TE10-only approximation,
# and 500 unknowns give it nearly four digits. The paper's functions have the right power at the
# rim, and do better with 18. Galerkin's scheme adds the next powers as well, and soon reaches the
# grey band: the error of the value that we compare with, below which we cannot tell
# ([chapter 9](09_validation.ipynb) has the independent evidence).

# %%
terms = 1, 2, 3, 4, 6, 8, 11, 16
classical = [mode_matching(pipe, frequency, n, outside=outside) for n in terms]
curves = {"Mode matching": (list(map(unknowns, terms)), classical)}
schemes = ("The paper's scheme", "paper", terms), ("Galerkin", "galerkin", terms[:5])
for name, scheme, orders in schemes:
    solved = [wg.solve(pipe, frequency, outside=outside, scheme=scheme, order=n) for n in orders]
    curves[name] = [each.unknowns for each in solved], [each.reflection for each in solved]

# %%
(ax,) = panels(height=3.2)
for (name, (size, gamma)), marker in zip(curves.items(), "os^", strict=True):
    error = np.maximum(abs(np.array(gamma) - solution.reflection), solution.error)
    ax.loglog(size, error, marker=marker, label=name)
ax.set(xlabel="Unknowns", ylabel="Error of Γ", ylim=(1e-12, 1))
ax.axhspan(1e-12, solution.error, color="0.9")
ax.legend(loc="lower left")
publish("convergence")

# %% [markdown]
# ## One picture
#
# To close, the problem and its solution side by side: the picture at the head of the README.

# %%
fig, (left, right) = plt.subplots(1, 2, figsize=(9.6, 4))
plots.geometry(left)
plots.wave(solution, right)
right.set_title(f"{pipe.name} at {frequency / 1e9:g} GHz, 1 W")
fig.savefig("figures/picture.png", dpi=140)
plt.show()

# %% [markdown]
# That ends the book. Every function in `wglib.plots` takes a result and, if you like, your own
# axes, so the next figure can be of your own guide.
