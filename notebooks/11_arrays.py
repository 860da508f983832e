# %% [markdown]
# # 11. Arrays
#
# What does a guide hear of its neighbours?
#
# Cut many apertures in one flange, feed them with the right phases, and the beam points wherever we like
# with nothing moving. But each aperture sits in the field of all the others. Some of their power goes
# down its guide, and how much depends on where the beam points. The paper ends by promising a rigorous
# treatment of this *mutual coupling*. We have nearly all the parts already.

# %% tags=["parameters"]
guide = "WR-90"  # a standard size
frequency = 10e9  # Hz
eps_outside = 1.0  # relative permittivity of the half-space

# %%
import matplotlib.pyplot as plt
import numpy as np
from scipy import constants, special

import wglib as wg
from wglib import paper, plots, widgets
from wglib.checks import check
from wglib.checks.calculus import rim_rule
from wglib.checks.mode_matching import mode_matching
from wglib.coupling import Aperture, couple
from wglib.schemes import plain_space

plots.use_style()

# %% [markdown]
# We shall want far fields, so this chapter keeps only the real part of `eps_outside`.

# %%
pipe, outside = wg.Guide.standard(guide), wg.Medium(eps=np.real(eps_outside))
problem = paper.pose(pipe, frequency, outside)
a, b, kappa, p = pipe.width / 2, pipe.height / 2, problem.kappa1.real, problem.p
wavelength = constants.c / frequency / np.sqrt(outside.eps)  # in the half-space

# %% [markdown]
# ## One more term
#
# Give each aperture its own Kobayashi potential (4), about its own centre. Each has no tangential E
# outside its own aperture, so their sum satisfies (2a) on the flange, and (2b) in each aperture involves
# that aperture alone. Only the continuity of H, (2c), notices the neighbours: the H in aperture $i$ now
# has a part from every aperture $j$. Testing as in [chapter 7](07_matrix_equation.ipynb) gives
#
# $$
# \left( Y^{ii} + Y^{i}_{\text{guide}} \right) x^i + \sum_{j \ne i} Y^{ij} x^j = d^i .
# $$
#
# Here $x^i$ holds the coefficients of aperture $i$, and $d^i$ is the drive from its incident wave. The
# bracket is the single guide's matrix, integrals plus series, scaled to be an admittance. The *coupling
# blocks* $Y^{ij}$ are all that is new. A neighbour on one side breaks the mirror symmetry, so every aperture
# now carries all four classes $(u, v)$, each with the edge condition.
#
# ## A coupling block in the spectrum
#
# Moving an aperture by $\Delta\xi$ and $\Delta\eta$ multiplies its spectrum by
# $e^{j(\alpha\Delta\xi + \beta\Delta\eta)}$. Between two even functions only the cosines of that factor
# survive. So for two like guides, and the first function of $E_y$ in each, (9a) becomes
#
# $$
# Z_0 Y^{12} = \frac{j\pi^2}{\kappa_0} \int_0^\infty \!\! \int_0^\infty \frac{\kappa_1^2 - \alpha^2}{\zeta}
# \left[ \Lambda^\sigma_0(\alpha)\, \Lambda^\tau_0(\beta) \right]^2 \cos\alpha\Delta\xi\, \cos\beta\Delta\eta \; d\alpha\, d\beta ,
# $$
#
# where $\kappa_0$ is $a$ times the wavenumber of free space, and the half-space is not magnetic. For an
# aperture that lies diagonally off, we can integrate this by brute force. Each path arches over the branch
# point. Beyond it every part of the integrand oscillates, so a gentle fade-out costs nothing.

# %%
sigma, tau, _, _ = paper.exponents(problem)
shift_xi, shift_eta = 3.0, 3.5


def spectral_axis(nu, shift, reach):
    """Return nodes α, and weights that include Λ² cos(α shift) and the fade-out."""
    t = np.arange(0.01, reach + 100, 0.02)
    bell = np.exp(-((t / (reach + 1)) ** 2))
    alpha = t + 0.4j * np.tanh(t) * bell
    slope = 1 + 0.4j * bell * (1 - np.tanh(t) ** 2 - 2 * t * np.tanh(t) / (reach + 1) ** 2)
    fade = special.erfc((t - reach - 55) / 10) / 2
    return alpha, 0.02 * slope * fade * (special.jv(nu, alpha) / alpha**nu) ** 2 * np.cos(
        alpha * shift
    )


# %%
alpha, along_x = spectral_axis(sigma, shift_xi, kappa)
beta, along_y = spectral_axis(tau, shift_eta, kappa / p)
inner = [along_y @ (1 / np.sqrt(each**2 + (p * beta) ** 2 - kappa**2)) for each in alpha]
spectral = 1j * np.pi**2 / problem.kappa0 * (along_x * (kappa**2 - alpha**2)) @ inner

# %% [markdown]
# ## The same block in real space
#
# That was hard work for one number, and harder the farther apart the guides are. Real space is kinder.
# By Weyl's identity, $1/\zeta$ is the spectrum of $G = e^{-jk_1R}/(2\pi R)$, where $R$ is the distance
# between a point of one aperture and a point of the other. And a factor $\alpha$ in the spectrum is a
# derivative along $x$. The numerators of (9) are $\kappa_1^2 - \alpha^2$ between two $E_y$,
# $\kappa_1^2 - p^2\beta^2$ between two $E_x$, and $\alpha\, p\beta$ across. For a test field $\mathbf E$ and
# a source field $\mathbf E'$, with tildes for their spectra, they add up to
#
# $$
# \kappa_1^2 \left( \tilde E_x \tilde E_x' + \tilde E_y \tilde E_y' \right)
# - \left( \alpha \tilde E_y - p\beta \tilde E_x \right) \left( \alpha \tilde E_y' - p\beta \tilde E_x' \right) .
# $$
#
# Each of the last two brackets is the spectrum of a curl, $C = \partial E_y/\partial x - \partial E_x/\partial y$.
# The field along an edge vanishes there, so the derivatives leave nothing behind at the rim, and
#
# $$
# Y^{ij} = \frac{j}{\omega\mu_1} \iint \! \iint \left[ k_1^2\, \mathbf E \cdot \mathbf E' - C\, C' \right] G \; dS\, dS' .
# $$
#
# This holds for any two fields, in apertures of any size. It is symmetric, which is reciprocity. And as
# the apertures do not touch, $G$ is smooth, and ordinary quadrature will do. Here it is for a field $E_y$
# that is a product of a function of $\xi$ and one of $\eta$, divided by $\sqrt{ab}$.


# %%
def mutual(along_xi, slope, along_eta, dx, dy):
    """Return Z₀Y for the offset (dx, dy) in metres. The three functions are values at `nodes`."""
    x, y = np.subtract.outer(nodes, nodes) + dx / a, np.subtract.outer(nodes, nodes) / p + dy / a
    R = np.hypot(x.reshape(-1, 1), y.ravel())
    f, df, g = (np.outer(weights * v, weights * v).ravel() for v in (along_xi, slope, along_eta))
    green = np.exp(-1j * kappa * R) / (2 * np.pi * R)
    return 1j / (problem.kappa0 * p) * (kappa**2 * f - df) @ green @ g


# %% [markdown]
# The aperture functions $f^\nu_\ell$ of [chapter 2](02_weber_schafheitlin.ipynb) are singular at the rim,
# so we take nodes that crowd there. The slope of $f^\sigma_0$ is $-f^{\sigma-1}_1$, because
# $\alpha\Lambda^\sigma_0 = \Lambda^{\sigma-1}_1$.

# %%
nodes, weights = rim_rule(41)
f = paper.aperture_function
first = f(0, sigma, nodes), -f(1, sigma - 1, nodes), f(0, tau, nodes)
direct = mutual(*first, a * shift_xi, b * shift_eta)
routes = {"the spectral integral": spectral, "real space": direct}
check("Coupling", "An element of a coupling block", routes, 1e-6, relative=True)

# %% [markdown]
# The library goes one step further. A smooth $G$ is nearly a polynomial over each aperture, so a small grid
# of point sources can stand in exactly for each singular function, and a whole block is two matrix products.
# Distant pairs need about 50 points. Across a thin wall $G$ is no longer smooth, and the Gaussians of
# [chapter 6](06_kernels.ipynb) take over its sharp part. We reach inside for the same element.

# %%
aperture = Aperture(problem, (plain_space(sigma, tau, (0, 0), (1, 1)),))
offset = aperture.half_sides * [[shift_xi, shift_eta]]
[(_, block)] = couple(aperture, aperture, offset, np.eye(2), digits=9)
routes = {"point sources": block[0, 0, 0], "real space": direct}
check("Coupling", "The library's element", routes, 1e-6, relative=True)

# %% [markdown]
# ## Two guides
#
# `solve_array` puts it all together. Each guide is one port, in TE10, and `s[i, j]` is the wave that goes
# down guide `i` when guide `j` is fed. If a guide is large enough to carry higher modes, they leave down it
# without reflection. Here are two guides, one above the other.

# %%
pair = wg.solve_array(pipe, [(0, 0), (0, 3 * b)], frequency, outside=outside, tol=1e-6)
alone = wg.solve(pipe, frequency, outside=outside)
print(f"alone:    Γ = {alone.reflection:.4f}")
print(f"a pair: S11 = {pair.s[0, 0]:.4f},  S21 = {pair.s[1, 0]:.4f}")

# %% [markdown]
# The neighbour receives about 3 % of the power, and even when it is not fed it changes the reflection.
#
# Reciprocity gives a test of the whole assembly. Far apart, the second guide hardly disturbs the first, so
# $S_{21}$ follows from the solution for *one* guide: take its H at the place of the second aperture, and
# pair it with its own aperture field. For waves of 1 W,
#
# $$
# S_{21} \approx -\frac14 \iint \left( \mathbf E_2 \times \mathbf H_1 \right) \cdot \hat{\mathbf z} \; dS .
# $$

# %%
dx, dy = 30 * wavelength, 40 * wavelength
x, y = a * nodes[:, None], b * nodes
(E_x, E_y), (H_x, H_y, _) = alone.aperture_field(x, y), alone.field(x + dx, y + dy, 0)[1]
reaction = -a * b / 4 * weights @ (E_x * H_y - E_y * H_x) @ weights
apart = wg.solve_array(pipe, [(0, 0), (dx, dy)], frequency, outside=outside, tol=1e-6)
routes = {"one guide's field": reaction, "solve_array": apart.s[1, 0]}
check("Coupling", "S21 at 50 wavelengths", routes, 1e-4, relative=True)

# %% [markdown]
# ## Coupling against distance
#
# We move the second guide away along $y$, in the E-plane, and along $x$, in the H-plane.


# %%
def coupled(centre):
    return wg.solve_array(pipe, [(0, 0), centre], frequency, outside=outside, tol=1e-3).s


planes = {
    "E-plane": np.array([0, 2 * b]),
    "H-plane": np.array([2 * a, 0]),
}  # where they would touch
places = {name: np.outer(np.geomspace(1.15, 30, 46), touch) for name, touch in planes.items()}
exact = {name: np.array([coupled(centre) for centre in places[name]]) for name in planes}

# %% [markdown]
# Beside that we put the textbook's model, in which each aperture holds TE10 and nothing else. Its own
# admittance comes from mode matching with one mode, and the mutual one from our function above. With $y$ for
# the $2 \times 2$ matrix of these, over the wave admittance, $S = (1 + y)^{-1}(1 - y)$.


# %%
def te10_only(centre):
    gamma, angle = mode_matching(pipe, frequency, 1, outside=outside), np.pi * nodes / 2
    across = mutual(np.cos(angle), -np.pi / 2 * np.sin(angle), np.sqrt(0.5), *centre)
    own, across = (1 - gamma) / (1 + gamma), across * pipe.impedance("TE10", frequency) / Z_0
    y = np.array([[own, across], [across, own]])
    return np.linalg.solve(np.eye(2) + y, np.eye(2) - y)


Z_0 = constants.mu_0 * constants.c
nodes, weights = special.roots_legendre(24)  # this field is smooth
textbook = {name: np.array([te10_only(centre) for centre in places[name]]) for name in planes}

# %%
fig, (left, right) = plt.subplots(1, 2, figsize=(7.5, 3.3))
for name, colour in zip(planes, ("C0", "C1"), strict=True):
    R, ours, rough = (
        places[name].sum(axis=1) / wavelength,
        exact[name][:, 1, 0],
        textbook[name][:, 1, 0],
    )
    left.semilogx(R, 20 * np.log10(abs(ours)), colour, label=name)
    left.semilogx(
        R, 20 * np.log10(abs(rough)), f"{colour}o", mfc="none", markevery=3, label="TE10 alone"
    )
    right.semilogx(R, 100 * abs(rough / ours - 1), colour, label=name)
left.set(xlabel="Distance between centres (wavelengths)", ylabel="$|S_{21}|$ (dB)")
right.set(xlabel=left.get_xlabel(), ylabel="Error of TE10 alone in $S_{21}$ (%)", ylim=(0, None))
left.legend()
right.legend()
plt.show()

# %% [markdown]
# The textbook has the trend, but its error does not go away with distance, because it has the wrong field in
# each aperture. Stacked guides couple far more strongly than guides side by side, for the reason that we saw
# in [chapter 8](08_far_field.ipynb). In the E-plane the antenna radiates along the flange, and the coupling
# falls as $1/R$. In the H-plane the pattern has a null there, and only the next term, $1/R^2$, is left.

# %%
for name, power in (("E-plane", 1), ("H-plane", 2)):
    near, far = (coupled(np.sign(planes[name]) * n * wavelength)[1, 0] for n in (100, 1000))
    routes = {
        "the decades lost from 100 to 1000 wavelengths": np.log10(abs(near / far)),
        f"{power}": power,
    }
    check("Coupling", f"The decay in the {name}", routes, 0.01)

# %% [markdown]
# ## A phased array
#
# Now 64 guides, on a lattice that for WR-90 is 25.4 × 15 mm. Two savings make this quick. Equal offsets have
# equal blocks, so there are 112 blocks to compute for 2016 pairs. And of the hundreds of functions in an
# aperture, the neighbours excite only a few combinations. The library finds those first, and solves for them
# alone. It then solves again with more of everything, and the change gives the error.

# %%
pitch = np.array([25.4 / 22.86 * 2 * a, 15 / 10.16 * 2 * b])
centres = pitch * [(i - 3.5, j - 3.5) for i in range(8) for j in range(8)]
array = wg.solve_array(pipe, centres, frequency, outside=outside, tol=1e-3)

# %% [markdown]
# The far field is the sum of the apertures' far fields (12), each with the phase of its position. It must carry
# the power that does not come back, whatever waves $w_j$ we send in. These are called the *weights*. The array
# gets its directivity from that very balance, so we test that the directivity averages to 1 over the sphere.

# %%
sent = np.random.default_rng(11).normal(size=(64, 2)) @ [1, 1j]
count = 20 + int(2 * np.pi * np.hypot(*(8 * pitch)) / wavelength)
t, dt = special.roots_legendre(count // 2 + 10)
theta, phi = np.pi / 4 * (t[:, None] + 1), np.linspace(0, 2 * np.pi, count, endpoint=False)
mean = np.pi / 8 * dt @ (array.directivity(theta, phi, sent) * np.sin(theta)).mean(axis=1)
check("Power", "64 guides with random weights", {"radiated over not reflected": mean, "1": 1}, 1e-5)

# %% [markdown]
# To steer the beam to $(\theta, \phi)$, delay each guide so that all arrive there in step:
# $w_j = e^{-jk_1 \sin\theta\, (x_j \cos\phi + y_j \sin\phi)}$. The amplifier behind guide $i$ then sees the
# *active reflection*
#
# $$
# \Gamma_i = \frac{1}{w_i} \sum_j S_{ij}\, w_j ,
# $$
#
# which changes as the beam moves. We follow a guide in the middle, and one at a corner.

# %%
scan = np.radians(np.arange(-80, 81))
fig, axes = plt.subplots(1, 2, figsize=(7.5, 3.2), sharey=True)
for ax, plane, name in zip(axes, (np.pi / 2, 0), planes, strict=True):
    active = abs(np.array([array.active_reflection(array.scan_weights(t, plane)) for t in scan]))
    ax.plot(np.degrees(scan), active[:, [27, 0]], label=["middle", "corner"])
    ax.axhline(abs(alone.reflection), color="k", ls=":", label="one guide alone")
    ax.set(xlabel=f"Scan angle θ in the {name} (degrees)", ylim=(0, 1), xticks=range(-80, 81, 40))
axes[0].set_ylabel("|Active reflection|")
axes[1].legend()
plt.show()

# %% [markdown]
# No single matching network can serve all of that. In the E-plane the coupling decays slowly, and at wide angles
# the neighbours' waves arrive in step and pile up. In the H-plane the guides stand 0.85 wavelengths apart, so a
# second beam, a *grating lobe*, rises from the flange once $\sin\theta$ passes $1/0.85 - 1$, at 10°. It takes
# power from the beam, yet hardly shows in the reflection. The guide at the corner has neighbours on one side only, and its curve is lopsided.
#
# Steer the beam yourself. It starts in the H-plane, where the grating lobe is the second peak.

# %% tags=["nbval-ignore-output"]
widgets.beam_steering(array)

# %% [markdown]
# ## Where we stand
#
# One new block has turned the single guide into any array of them, with the same edge condition and an error
# that we can state. `array.to_network()` hands the result to scikit-rf, for the design of the feed. That ends
# the theory. [Chapter 12](12_explorer.ipynb) is for playing with it.
