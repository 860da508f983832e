# %% [markdown]
# # 11. Arrays
#
# What does a guide hear of its neighbours?
#
# Cut many apertures in one flange, feed them with the right phases, and the beam points wherever we
# like with nothing moving. But each aperture sits in the field of all the others. Some of their
# power goes down its guide, and how much depends on where the beam points. The paper ends by
# promising a rigorous treatment of this *mutual coupling*. We have nearly all the parts already.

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
from wglib.arrays.coupling import Aperture, couple
from wglib.checks import check
from wglib.checks.calculus import rim_rule
from wglib.checks.mode_matching import mode_matching
from wglib.engine.schemes import plain_space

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
# outside its own aperture, so their sum satisfies (2a) on the flange, and (2b) in each aperture
# involves that aperture alone. Only the continuity of H, (2c), notices the neighbours: the H in
# aperture $i$ now has a part from every other aperture $l$.
#
# We test it with the basis functions, as in Galerkin's scheme, and use the bracket of
# [chapter 7](07_matrix_equation.ipynb),
# $\langle \mathbf E, \mathbf H \rangle = \iint (\mathbf E \times \mathbf H) \cdot \hat{\mathbf z}\, dS$.
# With $\mathbf x^i$ for the coefficients of aperture $i$,
#
# $$
# \left( \mathcal Y^{ii} + \mathcal Y^{i}_{\text{guide}} \right) \mathbf x^i + \sum_{l \ne i} \mathcal Y^{il} \mathbf x^l = \mathbf d^i .
# $$
#
# An element of $\mathcal Y^{il}$ is $\langle \mathbf E, \mathbf H' \rangle$, where $\mathbf E$ is a
# basis function of aperture $i$, and $\mathbf H'$ is the field that a basis function $\mathbf E'$
# of aperture $l$ radiates. We divide each basis function by $\sqrt{ab}$, which makes that an
# admittance. The drive $\mathbf d^i$ holds the brackets of the basis functions with twice the
# incident H. The first term is thus the single guide's matrix (7a), integrals plus series, with its
# rows rescaled. The *coupling blocks* $\mathcal Y^{il}$ are all that is new. A neighbour on one
# side breaks the mirror symmetry, so every aperture now carries all four classes $(u, v)$, each
# with the edge condition.
#
# ## A coupling block in the spectrum
#
# Take two like guides, and the first function of $E_y$ in each, $W^\sigma_0(\xi)\, W^\tau_0(\eta)$.
# The bracket is then $-\iint E_y H'_x\, dS$, and [chapter 5](05_gegenbauer_projection.ipynb) gave
# $j\omega\mu_1 a H'_x$ as an integral over the waves $\cos\alpha\xi \cos\beta\eta$. Let the test
# function be centred at $(\Delta\xi, \Delta\eta)$, and measure $\xi$ from there. The wave becomes
# $\cos\alpha(\xi + \Delta\xi) = \cos\alpha\xi \cos\alpha\Delta\xi - \sin\alpha\xi \sin\alpha\Delta\xi$.
# An even function sees only the first term, and (5a) turns that into
# $\pi\Lambda \cos\alpha\Delta\xi$. The same happens in $\eta$. So we get (9a) with two more
# factors:
#
# $$
# \mathcal Y = \frac{j\pi^2}{\omega\mu_1 a} \int_0^\infty \!\! \int_0^\infty \frac{\kappa_1^2 - \alpha^2}{\zeta}
# \left[ \Lambda^\sigma_0(\alpha)\, \Lambda^\tau_0(\beta) \right]^2 \cos\alpha\Delta\xi\, \cos\beta\Delta\eta \; d\alpha\, d\beta .
# $$
#
# The code works with $Z_0 \mathcal Y$, where $Z_0 = \sqrt{\mu_0/\varepsilon_0}$ is the impedance of
# free space. Our half-space is not magnetic, so $\omega\mu_1 a = Z_0 \kappa_0$, with $\kappa_0$ for
# $a$ times the wavenumber of free space. For an aperture that lies diagonally off, we can integrate
# this by brute force. As in the slow route of [chapter 6](06_kernels.ipynb), the paths of $\alpha$
# and $\beta$ arch into the complex plane, over the points where $\zeta = 0$. Beyond those every
# part of the integrand oscillates, so a gentle fade-out costs nothing.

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
    Lambda = special.jv(nu, alpha) / alpha**nu
    return alpha, 0.02 * slope * fade * Lambda**2 * np.cos(alpha * shift)


# %%
alpha, along_x = spectral_axis(sigma, shift_xi, kappa)
beta, along_y = spectral_axis(tau, shift_eta, kappa / p)
inner = [along_y @ (1 / np.sqrt(each**2 + (p * beta) ** 2 - kappa**2)) for each in alpha]
spectral = 1j * np.pi**2 / problem.kappa0 * (along_x * (kappa**2 - alpha**2)) @ inner

# %% [markdown]
# ## The same block in real space
#
# That was hard work for one number, and harder the farther apart the guides are. Real space is
# kinder. [Chapter 4](04_kobayashi_potential.ipynb) wrote the potential as a sum of spherical waves
# $\mathcal G = e^{-jk_1R}/(2\pi R)$, with the strengths $(E'_y, -E'_x)$. Call that vector
# $\mathbf M' = \mathbf E' \times \hat{\mathbf z}$; engineers know it as the *magnetic current*. The
# same chapter gave H in terms of the potential, so
#
# $$
# j\omega\mu_1 \mathbf H' = k_1^2 \iint \mathbf M' \mathcal G\, dS' + \nabla\, \nabla \cdot \iint \mathbf M' \mathcal G\, dS' .
# $$
#
# $\mathcal G$ depends only on the difference of its two points, so an integration by parts moves
# the divergence on to $\mathbf M'$. Nothing is left behind at the rim, because the part of
# $\mathbf M'$ across an edge is the E along it, which vanishes. The divergence of $\mathbf M$ is
# the curl of E, $C = \partial E_y/\partial x - \partial E_x/\partial y$.
#
# The bracket is $\langle \mathbf E, \mathbf H' \rangle = -\iint \mathbf M \cdot \mathbf H'\, dS$,
# and a second integration by parts turns $\mathbf M \cdot \nabla$ into $-C$. Since
# $\mathbf M \cdot \mathbf M' = \mathbf E \cdot \mathbf E'$,
#
# $$
# \mathcal Y = \frac{j}{\omega\mu_1} \iint \! \iint \left[ k_1^2\, \mathbf E \cdot \mathbf E' - C\, C' \right] \mathcal G \; dS\, dS' .
# $$
#
# This holds for any two fields, in apertures of any size, and it is the matrix that mode matching
# used in [chapter 9](09_validation.ipynb). It is symmetric, which is reciprocity. And as the
# apertures do not touch, $\mathcal G$ is smooth, and ordinary quadrature will do. Here it is for a
# field $E_y$ that is a product of a function of $\xi$ and one of $\eta$, divided by $\sqrt{ab}$.


# %%
def mutual(rule, along_xi, slope, along_eta, dx, dy):
    """Return Z₀ × the admittance for the offset (dx, dy) in metres, from values at the nodes."""
    nodes, weights = rule
    x, y = np.subtract.outer(nodes, nodes) + dx / a, np.subtract.outer(nodes, nodes) / p + dy / a
    R_a = np.hypot(x.reshape(-1, 1), y.ravel())
    f, df, g = (np.outer(weights * v, weights * v).ravel() for v in (along_xi, slope, along_eta))
    green = np.exp(-1j * kappa * R_a) / (2 * np.pi * R_a)
    return 1j / (problem.kappa0 * p) * (kappa**2 * f - df) @ green @ g


# %% [markdown]
# The aperture functions $W^\nu_\ell$ of [chapter 2](02_weber_schafheitlin.ipynb) are singular at
# the rim, so we take nodes that crowd there. The slope of $W^\sigma_0$ is $-W^{\sigma-1}_1$, by
# that chapter's rule for derivatives.

# %%
nodes, weights = rule = rim_rule(41)
W = paper.aperture_function
first = W(0, sigma, nodes), -W(1, sigma - 1, nodes), W(0, tau, nodes)
direct = mutual(rule, *first, a * shift_xi, b * shift_eta)
routes = {"the spectral integral": spectral, "real space": direct}
check("Coupling", "An element of a coupling block", routes, 1e-6, relative=True)

# %% [markdown]
# The library goes one step further. A smooth $\mathcal G$ is nearly a polynomial over each
# aperture, so a small grid of point sources can stand in exactly for each singular function, and a
# whole block is two matrix products. Distant pairs need about 50 points. Across a thin wall
# $\mathcal G$ is no longer smooth, and the Gaussians of [chapter 6](06_kernels.ipynb) take over its
# sharp part. We reach inside for the same element.

# %%
aperture = Aperture(problem, (plain_space(sigma, tau, (0, 0), (1, 1)),))
offset = aperture.half_sides * [[shift_xi, shift_eta]]
[(_, block)] = couple(aperture, aperture, offset, np.eye(2), digits=9)
routes = {"point sources": block[0, 0, 0], "real space": direct}
check("Coupling", "The library's element", routes, 1e-6, relative=True)

# %% [markdown]
# ## Two guides
#
# `solve_array` puts it all together. Each guide is one port, in TE10, and `s[i, j]` is the wave
# that goes down guide `i` when guide `j` is fed. If a guide is large enough to carry higher modes,
# they leave down it without reflection. Here are two guides, one above the other.

# %%
pair = wg.solve_array(pipe, [(0, 0), (0, 3 * b)], frequency, outside=outside, tol=1e-6)
alone = wg.solve(pipe, frequency, outside=outside)
print(f"alone:    Γ = {alone.reflection:.4f}")
print(f"a pair: S11 = {pair.s[0, 0]:.4f},  S21 = {pair.s[1, 0]:.4f}")

# %% [markdown]
# The neighbour receives about 3 % of the power, and even when it is not fed it changes the
# reflection.
#
# Reciprocity gives a test of the whole assembly. Far apart, the second guide hardly disturbs the
# first, so $S_{21}$ follows from the solution for *one* guide. Write $\mathcal A$ for that guide's
# matrix, so that $\mathcal A \mathbf x = \mathbf d$ for 1 W. The first aperture induces
# $-\mathcal A^{-1} \mathcal Y^{21} \mathbf x$ in the second. A mode of 1 W has
# $\langle \mathbf E, \mathbf H \rangle = 2$, and $\mathbf d$ holds twice its H, so the wave that a
# field sends down its guide is $\mathbf d^{\mathsf T}/4$ times its coefficients. As $\mathcal A$ is
# symmetric, $\mathbf d^{\mathsf T} \mathcal A^{-1} = \mathbf x^{\mathsf T}$, and
#
# $$
# S_{21} \approx -\tfrac14\, \mathbf x^{\mathsf T} \mathcal Y^{21} \mathbf x = -\tfrac14 \langle \mathbf E_2, \mathbf H_1 \rangle .
# $$
#
# So we take the H of one guide at the place of the second aperture, and pair it with its own
# aperture field.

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


planes = {"E-plane": np.array([0, 2 * b]), "H-plane": np.array([2 * a, 0])}  # just touching
places = {name: np.outer(np.geomspace(1.15, 30, 46), touch) for name, touch in planes.items()}
exact = {name: np.array([coupled(centre) for centre in places[name]]) for name in planes}

# %% [markdown]
# Beside that we put the textbook's model, in which each aperture holds TE10 and nothing else. Its
# own admittance comes from mode matching with one mode, and the mutual one from our function above.
# Let $y$ be the $2 \times 2$ matrix of these, over the wave admittance. Then
# $\Gamma = (1 - y)/(1 + y)$ of the tour becomes $S = (1 + y)^{-1}(1 - y)$. This field is smooth, so
# Gauss's rule will do.


# %%
Z_0, smooth = constants.mu_0 * constants.c, special.roots_legendre(24)


def te10_only(centre):
    gamma, angle = mode_matching(pipe, frequency, 1, outside=outside), np.pi * smooth[0] / 2
    across = mutual(smooth, np.cos(angle), -np.pi / 2 * np.sin(angle), np.sqrt(0.5), *centre)
    own, across = (1 - gamma) / (1 + gamma), across * pipe.impedance("TE10", frequency) / Z_0
    y = np.array([[own, across], [across, own]])
    return np.linalg.solve(np.eye(2) + y, np.eye(2) - y)


# %%
textbook = {name: np.array([te10_only(centre) for centre in places[name]]) for name in planes}

# %%
fig, (left, right) = plt.subplots(1, 2, figsize=(7.5, 3.3))
for name, colour in zip(planes, ("C0", "C1"), strict=True):
    R = places[name].sum(axis=1) / wavelength
    ours, rough = exact[name][:, 1, 0], textbook[name][:, 1, 0]
    left.semilogx(R, 20 * np.log10(abs(ours)), colour, label=name)
    left.plot(R[::3], 20 * np.log10(abs(rough[::3])), f"{colour}o", mfc="none", label="TE10 alone")
    right.semilogx(R, 100 * abs(rough / ours - 1), colour, label=name)
left.set(xlabel="Distance between centres (wavelengths)", ylabel="$|S_{21}|$ (dB)")
right.set(xlabel=left.get_xlabel(), ylabel="Error of TE10 alone in $S_{21}$ (%)", ylim=(0, None))
left.legend()
right.legend()
plt.show()

# %% [markdown]
# The textbook has the trend, but its error does not go away with distance, because it has the wrong
# field in each aperture. Stacked guides couple far more strongly than guides side by side, for the
# reason that we saw in [chapter 8](08_far_field.ipynb). In the E-plane the antenna radiates along
# the flange, and the coupling falls as $1/R$. In the H-plane the pattern has a null there, and only
# the next term, $1/R^2$, is left.

# %%
for name, power in (("E-plane", 1), ("H-plane", 2)):
    near, far = (coupled(np.sign(planes[name]) * n * wavelength)[1, 0] for n in (1e3, 1e4))
    routes = {
        "the decades lost from 1,000 to 10,000 wavelengths": np.log10(abs(near / far)),
        f"{power}": power,
    }
    check("Coupling", f"The decay in the {name}", routes, 0.01)

# %% [markdown]
# ## A phased array
#
# Now 64 guides, on a lattice that for WR-90 is 25.4 × 15 mm. Two savings make this quick. Equal
# offsets have equal blocks, so there are 112 blocks to compute for 2016 pairs. And of the hundreds
# of functions in an aperture, the neighbours excite only a few combinations. The library finds
# those first, and solves for them alone. It then solves again with more of everything, and the
# change gives the error.

# %%
pitch = np.array([25.4 / 22.86 * 2 * a, 15 / 10.16 * 2 * b])
centres = pitch * [(i - 3.5, j - 3.5) for i in range(8) for j in range(8)]
array = wg.solve_array(pipe, centres, frequency, outside=outside, tol=1e-3)

# %% [markdown]
# The far field is the sum of the apertures' far fields (12), each with the phase of its position.
# It must carry the power that does not come back, whatever power waves $w_i$ we send in. These are
# called the *weights*. The array gets its directivity from that very balance, so we test that the
# directivity averages to 1 over the sphere.

# %%
sent = np.random.default_rng(11).normal(size=(64, 2)) @ [1, 1j]
count = 20 + int(2 * np.pi * np.hypot(*(8 * pitch)) / wavelength)
t, dt = special.roots_legendre(count // 2 + 10)
theta, phi = np.pi / 4 * (t[:, None] + 1), np.linspace(0, 2 * np.pi, count, endpoint=False)
mean = np.pi / 8 * dt @ (array.directivity(theta, phi, sent) * np.sin(theta)).mean(axis=1)
check("Power", "64 guides with random weights", {"radiated over not reflected": mean, "1": 1}, 1e-5)

# %% [markdown]
# To steer the beam to $(\theta, \phi)$, delay the guide at each centre $(x_i, y_i)$ so that all
# arrive there in step: $w_i = e^{-jk_1 \sin\theta\, (x_i \cos\phi + y_i \sin\phi)}$. The amplifier
# behind guide $i$ then sees the *active reflection*
#
# $$
# \Gamma_i = \frac{1}{w_i} \sum_l S_{il}\, w_l ,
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
# No single matching network can serve all of that. In the E-plane the coupling decays slowly, and
# at wide angles the neighbours' waves arrive in step and pile up. In the H-plane the guides stand
# 0.85 wavelengths apart, so a second beam, a *grating lobe*, in whose direction each guide lags its
# neighbour by a whole period, rises from the flange once $\sin\theta$ passes $1/0.85 - 1$, at 10°.
# It takes power from the beam, yet hardly shows in the reflection. The guide at the corner has
# neighbours on one side only, and its curve is lopsided.
#
# Steer the beam yourself. It starts in the H-plane, where the grating lobe is the second peak.

# %% tags=["nbval-ignore-output"]
widgets.beam_steering(array)

# %% [markdown]
# ## Where we stand
#
# One new block has turned the single guide into any array of them, with the same edge condition and
# an error that we can state. `array.to_network()` hands the result to scikit-rf, for the design of
# the feed. That ends the theory. [Chapter 12](12_explorer.ipynb) is for playing with it.
