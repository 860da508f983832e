# %% [markdown]
# # 8. The far field
#
# What does the antenna radiate, and is all the power accounted for?
#
# The coefficients of [chapter 7](07_matrix_equation.ipynb) fix the field everywhere, through the
# double integrals (4). Far from the aperture those integrals oscillate wildly and are hopeless to
# compute. But the same oscillation makes them easy to evaluate by hand: of all the plane waves in
# the spectrum, an observer far away receives only the one that is heading towards them. We make
# that precise, check it against the exact field, and close the books on the power.

# %% tags=["parameters"]
guide = "WR-90"  # a standard size
frequency = 10e9  # Hz
eps_outside = 1.0  # relative permittivity of the half-space

# %%
import matplotlib.pyplot as plt
import numpy as np
from scipy import constants, optimize, special

import wglib as wg
from wglib import paper, plots
from wglib.checks import check
from wglib.checks.calculus import rim_rule
from wglib.paper import Lambda

plots.use_style()

# %% [markdown]
# A lossy half-space absorbs the wave and has no far field, so this chapter keeps only the real part
# of `eps_outside`.

# %%
pipe, eps = wg.Guide.standard(guide), np.real(eps_outside)
a, b = pipe.width / 2, pipe.height / 2

# %% [markdown]
# TE10 alone would test only a quarter of the terms in the formulas to come. So we derive them on a
# harder case: a magnetic half-space, a higher frequency, and one mode of each symmetry class at
# once. The superposition carries 1 W, and the problem is linear, so each class has its own $X$ and
# $Y$ times the amplitude of its mode. We return to TE10 at the end.

# %%
high, magnetic = 1.2 * pipe.cutoff("TM11"), wg.Medium(eps=eps, mu=1.5)
problem = paper.pose(pipe, high, magnetic)
sigma, tau, _, _ = paper.exponents(problem)
kappa, q = problem.kappa1.real, 1 / problem.p

# %%
mix = {"TE10": 0.5, "TM11": 0.5j, "TE20": -0.5, "TE01": 0.3 + 0.4j}
classes = {"TE10": (0, 0), "TM11": (0, 1), "TE20": (1, 0), "TE01": (1, 1)}
N = 8
solved = {classes[mode]: mix[mode] * np.array(paper.coefficients(problem, N, mode)) for mode in mix}
solution = wg.solve(pipe, high, outside=magnetic, incident=mix, scheme="paper", order=N)

# %% [markdown]
# ## The potential as a bundle of plane waves
#
# The integrals (4) run over positive $\alpha$ and $\beta$, with standing waves. Travelling waves
# suit us better now. $\Lambda^\nu_\ell$ has the parity of $\ell$, so with $u = \ell \bmod 2$, and
# $c_0 = \cos$, $c_1 = \sin$ as before,
#
# $$
# \int_0^\infty \Lambda^\nu_\ell(\alpha)\, c_u(\alpha\xi)\, d\alpha = \frac{j^u}{2} \int_{-\infty}^\infty \Lambda^\nu_\ell(\alpha)\, e^{-j\alpha\xi}\, d\alpha .
# $$
#
# Doing this on both axes, the four classes merge into one spectrum for each component. In terms of
# the spectra $\tilde X$ and $\tilde Y$ of [chapter 5](05_gegenbauer_projection.ipynb),
#
# $$
# F_{x,y} = \frac{a\varepsilon_1}{4} \int_{-\infty}^\infty \! \int_{-\infty}^\infty \frac{\hat F_{x,y}(\alpha, \beta)}{\zeta}\,
# e^{-j\alpha\xi - j\beta\eta - \zeta z_a}\, d\alpha\, d\beta,
# $$
#
# $$
# \hat F_x = \sum_{u,v} j^{u+v} \tilde X, \qquad \hat F_y = \sum_{u,v} j^{\bar u + \bar v} \tilde Y .
# $$


# %%
def spectra(alpha, beta):
    """Return the spectra of F_x and F_y, for flat arrays of α and β."""
    even, total = 2 * np.arange(N)[:, None], 0

    def spectrum(coefficients, nu_x, nu_y, u, v):
        terms = Lambda(even + u, nu_x, alpha) * (coefficients @ Lambda(even + v, nu_y, beta))
        return 1j ** (u + v) * terms.sum(axis=0)

    for (u, v), (X, Y) in solved.items():
        total += np.array([spectrum(X, sigma, tau, u, v), spectrum(Y, tau, sigma, 1 - u, 1 - v)])
    return total


# %% [markdown]
# ## Stationary phase
#
# Put the observer at the distance $r$, which is $r_a = r/a$ in our units, at the angle $\theta$
# from the $z$ axis and the azimuth $\phi$ from the $x$ axis. In units of $1/a$, a plane wave has
# the wave vector $(\kappa_x, \kappa_y, \kappa_z) = (\alpha, p\beta, -j\zeta)$. Outside the disc
# $\kappa_x^2 + \kappa_y^2 < \kappa_1^2$ it dies away from the flange and never arrives. Inside, it
# arrives with the factor $e^{-j r_a\Phi}$, where
#
# $$
# \Phi = \kappa_x \sin\theta \cos\phi + \kappa_y \sin\theta \sin\phi + \kappa_z \cos\theta, \qquad \kappa_z = \sqrt{\kappa_1^2 - \kappa_x^2 - \kappa_y^2} .
# $$
#
# For a large $r_a$, neighbouring waves arrive with different phases and cancel, except where $\Phi$
# is stationary. Now $\Phi$ is the component, towards the observer, of a vector of fixed length
# $\kappa_1$. So it has its maximum $\kappa_1$ when that vector points at the observer, which is at
# $\alpha = \kappa_a$ and $\beta = \kappa_b$:
#
# $$
# \kappa_a = \kappa_1 \sin\theta \cos\phi, \qquad \kappa_b = q\kappa_1 \sin\theta \sin\phi . \tag{11c}
# $$


# %%
def stationary(theta, phi):
    return kappa * np.sin(theta) * np.cos(phi), q * kappa * np.sin(theta) * np.sin(phi)


def phase(alpha, beta, theta, phi):
    kappa_z = np.sqrt(np.maximum(kappa**2 - alpha**2 - (beta / q) ** 2, 0))
    return np.sin(theta) * (alpha * np.cos(phi) + beta / q * np.sin(phi)) + kappa_z * np.cos(theta)


# %%
theta, phi = np.radians([30, 125])
search = optimize.minimize(lambda at: -phase(*at, theta, phi), [0, 0], jac="3-point", tol=1e-9)
routes = {"a numerical search": search.x, "the formula": stationary(theta, phi)}
check("11c", "The phase is stationary at (κ_a, κ_b)", routes, 1e-6, relative=True)

# %% [markdown]
# The picture shows $\cos r_a(\Phi - \kappa_1)$ over the disc. The rings cancel one another, and
# only the patch in their middle counts. It shrinks as the observer recedes, until the spectrum is
# as good as constant across it.

# %%
kappa_x, kappa_y = kappa * np.mgrid[-1:1:500j, -1:1:500j]
lag = phase(kappa_x, q * kappa_y, theta, phi) / kappa - 1
lag[np.hypot(kappa_x, kappa_y) > kappa] = np.nan

# %%
fig, axes = plt.subplots(1, 2, figsize=(7, 3.3), sharey=True)
for ax, kr in zip(axes, (20, 60), strict=True):
    image = ax.imshow(np.cos(kr * lag).T, origin="lower", extent=(-1, 1, -1, 1), cmap="RdBu_r")
    ax.plot(np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), "w+", markersize=9)
    ax.set(xlabel=r"$\kappa_x/\kappa_1$", title=f"$k_1 r$ = {kr}")
    ax.grid(False)
axes[0].set_ylabel(r"$\kappa_y/\kappa_1$")
fig.colorbar(image, ax=axes, label=r"$\cos r_a(\Phi - \kappa_1)$")
plt.show()

# %% [markdown]
# To integrate over the patch, think of the wave vectors as points on a sphere of radius $\kappa_1$.
# An element of solid angle $d\Omega$ on it casts the shadow
# $d\kappa_x\, d\kappa_y = \kappa_1 \kappa_z\, d\Omega$ on the disc. Since $d\beta = q\, d\kappa_y$
# and $\zeta = j\kappa_z$,
#
# $$
# \frac{d\alpha\, d\beta}{\zeta} = -jq\kappa_1\, d\Omega ,
# $$
#
# and the singular $1/\zeta$ is gone. Measure the angle $\chi$ from the observer's direction, so
# that $\Phi = \kappa_1 \cos\chi$ and the rings of the picture are the circles of constant $\chi$.
# Let $\bar F(\chi)$ be the mean of $\hat F$ around such a ring. Then one integration by parts gives
#
# $$
# \begin{aligned}
# \int \hat F\, e^{-j r_a\Phi}\, d\Omega &= 2\pi \int_0 \bar F(\chi)\, e^{-j\kappa_1 r_a \cos\chi} \sin\chi\, d\chi \\
#  &= \frac{2\pi j}{\kappa_1 r_a} \left[ \bar F(0)\, e^{-j\kappa_1 r_a} + \int_0 \frac{d\bar F}{d\chi}\, e^{-j\kappa_1 r_a \cos\chi}\, d\chi \right].
# \end{aligned}
# $$
#
# There is no term from an upper limit, because the integrand does not stop at the rim of the disc:
# it goes on smoothly into the waves that die away. A mean around a ring is even in $\chi$, so its
# slope holds a factor $\sin\chi$. The remaining integral is therefore of the same kind as the
# first, and is smaller by another factor $1/r_a$. And $\bar F(0)$ is $\hat F$ at the stationary
# point. Collecting the factors,
# $F = (a\varepsilon_1/4)\, (2\pi q / r_a)\, e^{-j\kappa_1 r_a}\, \hat F(\kappa_a, \kappa_b)$.
# Written out with (7b), the powers of $j$ in $\hat F$ give the paper's result:
#
# $$
# \begin{aligned}
# F_x = {} & \frac{\pi q a^2 \varepsilon_1}{2} \frac{e^{-jk_1 r}}{r} \\
#  \times \sum_{m,n} \Big\{ & \Lambda^\sigma_{2m}(\kappa_a) \left[ A^{(x)}_{mn} \Lambda^\tau_{2n}(\kappa_b) + j B^{(x)}_{mn} \Lambda^\tau_{2n+1}(\kappa_b) \right] \\
#  + {} & \Lambda^\sigma_{2m+1}(\kappa_a) \left[ j C^{(x)}_{mn} \Lambda^\tau_{2n}(\kappa_b) - D^{(x)}_{mn} \Lambda^\tau_{2n+1}(\kappa_b) \right] \Big\},
# \end{aligned} \tag{11a}
# $$
#
# $$
# \begin{aligned}
# F_y = {} & \frac{\pi q a^2 \varepsilon_1}{2} \frac{e^{-jk_1 r}}{r} \\
#  \times \sum_{m,n} \Big\{ & \Lambda^\tau_{2m}(\kappa_a) \left[ A^{(y)}_{mn} \Lambda^\sigma_{2n}(\kappa_b) + j B^{(y)}_{mn} \Lambda^\sigma_{2n+1}(\kappa_b) \right] \\
#  + {} & \Lambda^\tau_{2m+1}(\kappa_a) \left[ j C^{(y)}_{mn} \Lambda^\sigma_{2n}(\kappa_b) - D^{(y)}_{mn} \Lambda^\sigma_{2n+1}(\kappa_b) \right] \Big\} .
# \end{aligned} \tag{11b}
# $$
#
# No integral is left. The functions $\Lambda$ that built the matrix *are* the radiation pattern.


# %%
def far_potential(theta, phi):
    """Return (F_x, F_y) × r exp(jk₁r)/ε₁, by (11)."""
    return np.pi * q * a**2 / 2 * spectra(*stationary(theta, phi))


# %% [markdown]
# Stationary phase is an argument about limits, and a lost factor of 2 or $j$ is the usual accident.
# So we also find the potential without it. By [chapter 4](04_kobayashi_potential.ipynb), (4) equals
# a sum of spherical waves from the aperture,
#
# $$
# \begin{pmatrix} F_x \\ F_y \end{pmatrix} = \varepsilon_1 \iint_D
# \begin{pmatrix} E_y \\ -E_x \end{pmatrix} \frac{e^{-jk_1 R}}{2\pi R}\, dx'\, dy',
# $$
#
# where $R$ is the exact distance from $(x', y', 0)$ to the observer. We stand a billion half-widths
# away, and take care to find $R - r$ without subtracting two huge numbers.

# %%
nodes, weights = rim_rule(300)
x, y, r = a * nodes[:, None], b * nodes, 1e9 * a
excess = x**2 + y**2 - 2 * r * np.sin(theta) * (x * np.cos(phi) + y * np.sin(phi))  # R² − r²
R = np.sqrt(r**2 + excess)
wave = np.exp(-1j * kappa / a * excess / (R + r)) * r / (2 * np.pi * R)
of_E_x, of_E_y = a * b * (solution.aperture_field(x, y) * wave) @ weights @ weights

# %%
F_x, F_y = far_potential([theta], [phi]).ravel()
routes = {"stationary phase": F_x, "spherical waves": of_E_y}
check("11a", "F_x far away, with all four classes", routes, 1e-6, relative=True)
routes = {"stationary phase": F_y, "spherical waves": -of_E_x}
check("11b", "F_y far away, with all four classes", routes, 1e-6, relative=True)

# %% [markdown]
# ## From the potential to the field
#
# In $\mathbf E = -\nabla \times \mathbf F / \varepsilon_1$, a derivative of the pattern or of $1/r$
# costs another power of $r$. Only the derivative of $e^{-jk_1 r}$ survives. So $\nabla$ becomes
# $-jk_1 \hat{\mathbf r}$, and
# $\mathbf E = j(k_1/\varepsilon_1)\, \hat{\mathbf r} \times \mathbf F$. That is, $E_\theta$ comes
# from $-F_\phi$ and $E_\phi$ from $F_\theta$. With $F_\phi = F_y \cos\phi - F_x \sin\phi$ and
# $F_\theta = \cos\theta\, (F_x \cos\phi + F_y \sin\phi)$,
#
# $$
# E_\theta \simeq j \frac{k_1}{\varepsilon_1} (F_x \sin\phi - F_y \cos\phi), \qquad
# E_\phi \simeq j \frac{k_1}{\varepsilon_1} \cos\theta\, (F_x \cos\phi + F_y \sin\phi) . \tag{12}
# $$
#
# The factor $\cos\theta$ is the flange at work: at $\theta = 90°$, $E_\phi$ lies along the metal
# and has to vanish, while $E_\theta$ stands on it and need not. We leave out $e^{-jk_1 r}/r$, as
# `Solution.far_field` does, so that the result is in volts.


# %%
def far_field(theta, phi):
    """Return (E_θ, E_φ) × r exp(jk₁r), by (12)."""
    F_x, F_y = 1j * kappa / a * far_potential(theta, phi)
    cos, sin = np.cos(phi), np.sin(phi)
    return np.array([F_x * sin - F_y * cos, np.cos(theta) * (F_x * cos + F_y * sin)])


# %% [markdown]
# We compare with the library in six directions, which take in the axis, all four quadrants of
# $\phi$, and two on the flange itself. There the stationary point lies on the rim of the disc, and
# our derivation is on thin ice. The next section will show that the result holds all the same.

# %%
thetas, phis = np.radians([[0, 30, 50, 70, 90, 90], [20, 125, 200, 290, 65, 180]])
routes = {"(11) and (12)": far_field(thetas, phis), "far_field": solution.far_field(thetas, phis)}
check("12", "The far field, from the axis to the flange", routes, 1e-10, relative=True)

# %% [markdown]
# ## How far is far?
#
# `Solution.field` makes no approximation at any distance. If we take off its $e^{-jk_1 r}/r$, what
# remains should tend to (12), in magnitude and in phase, with a difference that falls as $1/r$. We
# compare all three components, so the radial one has to die out too.


# %%
def exact_field(r):
    """Return (E_r, E_θ, E_φ) × r exp(jk₁r) in our six directions."""
    sin, cos = np.sin(thetas), np.cos(thetas)
    outward = np.array([sin * np.cos(phis), sin * np.sin(phis), cos])
    down = np.array([cos * np.cos(phis), cos * np.sin(phis), -sin])
    E, _ = solution.field(*(r * outward))
    unit_vectors = np.array([outward, down, np.cross(outward, down, axis=0)])
    return (unit_vectors * E).sum(axis=1) * r * np.exp(1j * kappa * r / a)


# %% [markdown]
# The usual rule of thumb puts the far field beyond $2d^2/\lambda$, where $d$ is the aperture's
# diagonal and $\lambda = 2\pi/k_1$ the wavelength. We use that as the unit of distance.

# %%
limit = np.vstack([0 * thetas, solution.far_field(thetas, phis)])
rule_of_thumb = 2 * (4 * a**2 + 4 * b**2) / (2 * np.pi * a / kappa)
distances = np.geomspace(0.1, 1e4, 21)
gaps = np.array([abs(exact_field(d * rule_of_thumb) - limit) for d in distances]) / abs(limit).max()

# %%
fig, ax = plt.subplots(figsize=(5.5, 3.4))
for gap, name in zip(gaps.max(axis=2).T, ("r", r"\theta", r"\phi"), strict=True):
    ax.loglog(distances, gap, label=f"$E_{name}$")
ax.loglog(distances, 1 / distances, "k:", label=r"$\propto 1/r$")
ax.set(xlabel=r"$r$ in units of $2d^2/\lambda$", ylabel="Largest difference from (12), relative")
ax.legend()
plt.show()

# %% [markdown]
# At $2d^2/\lambda$ the difference is still around a tenth. It has the form $c/r$, so twice the
# field at $2r$, less the field at $r$, is free of it. That gives a much sharper test of the limit.

# %%
slope = np.log(gaps[-1].max() / gaps[-5].max()) / np.log(distances[-1] / distances[-5])
check("12", "The difference falls as 1/r", {"the measured power": slope, "−1": -1}, 0.01)
r = 1e4 * rule_of_thumb
routes = {
    "the exact field, extrapolated": 2 * exact_field(2 * r) - exact_field(r),
    "far_field": limit,
}
check("12", "The field tends to the far field, in phase too", routes, 1e-7, relative=True)

# %% [markdown]
# ## The power balance
#
# Far away the wave is locally plane, with $H = E/Z_1$ and $Z_1 = \sqrt{\mu_1/\varepsilon_1}$. So
# the power per solid angle is $r^2 (|E_\theta|^2 + |E_\phi|^2)/2Z_1$. Nothing absorbs, and its
# integral over the half-space must be what we sent in, less what came back.
#
# This tests all that we have done so far. The reflected power comes from the guide's side of (7),
# by way of the series. The radiated power comes from the other side, through (11) and (12). We
# integrate with Gauss's rule in $\cos\theta$ and the trapezoid rule in $\phi$.

# %%
count = int(1.3 * kappa) + 12
nodes, weights = special.roots_legendre(count)
grid = np.meshgrid(np.arccos((nodes + 1) / 2), np.pi * np.arange(2 * count) / count)
Z_1 = np.sqrt(magnetic.mu * constants.mu_0 / (magnetic.eps * constants.epsilon_0))


# %%
def radiated(E):
    """Return the watts in a far field (E_θ, E_φ) on the grid."""
    per_steradian = (abs(E.reshape(2, -1, count)) ** 2).sum(axis=0) / (2 * Z_1)
    return np.pi * per_steradian.mean(axis=0) @ weights


def returned(solution):
    return sum(abs(wave) ** 2 for wave in solution.reflected.values())


# %% [markdown]
# For the reflected power we add up the squares of the power waves. There are more of them than we
# sent in, since TM11 comes back partly as TE11. Modes below cutoff store energy but carry none
# away, and so they do not count.

# %%
watts = radiated(far_field(*(angle.ravel() for angle in grid)))
print(f"radiated {watts:.4f} W, reflected {returned(solution):.4f} W")
routes = {"radiated plus reflected": watts + returned(solution), "incident": 1}
check("11a, 11b, 12", "The power balances in the paper's scheme, at order 8", routes, 1e-4)

# %% [markdown]
# The balance is close but not exact, since H still jumps a little at the aperture. Galerkin's
# scheme does better, for a reason worth knowing. The power that goes missing in the plane $z = 0$
# is the integral of $E^*$ times the jump in H. Galerkin's test functions are the real functions of
# which $E$, and so $E^*$, is made. The jump is orthogonal to them all, so that integral is zero at
# *any* order, even the first. A power balance can thus expose a wrong formula, but in Galerkin's
# scheme it is no evidence of convergence.

# %%
crude = wg.solve(pipe, high, outside=magnetic, incident=mix, order=1)
routes = {
    "radiated plus reflected": radiated(crude.far_field(*grid)) + returned(crude),
    "incident": 1,
}
check("Power", "In Galerkin's scheme it balances even at order 1", routes, 1e-8)

# %% [markdown]
# The library's `radiated_power` is the same integral. The directivity is the power per solid angle
# over its average on a whole sphere, which is the radiated power over $4\pi$.

# %%
routes = {"our own integral": watts, "radiated_power": solution.radiated_power}
check("Power", "The watts that go into a magnetic half-space", routes, 1e-8)

# %%
ours = 4 * np.pi * (abs(far_field(thetas, phis)) ** 2).sum(axis=0) / (2 * Z_1) / watts
routes = {"our own pattern and integral": ours, "directivity": solution.directivity(thetas, phis)}
check("Power", "The directivity", routes, 1e-8, relative=True)

# %% [markdown]
# ## The pattern of TE10
#
# Now back to the everyday case: one watt of TE10, at the chapter's own frequency. An open guide
# makes a surprisingly good antenna. In air it radiates all but a few per cent of the power, with no
# matching network at all. Its beam is broad, because the aperture is less than a wavelength across.
# For scale, a source that filled the half-space evenly would have a directivity of 2, which is 3
# dBi.

# %%
everyday = wg.solve(pipe, frequency, outside=wg.Medium(eps=eps), tol=1e-7)
print(f"radiated: {everyday.radiated_power:.4f} W of 1 W")
print(f"directivity on the axis: {10 * np.log10(everyday.directivity(0, 0)):.2f} dBi")
routes = {"radiated": everyday.radiated_power, "not reflected": 1 - returned(everyday)}
check("Power", "The power balances for TE10", routes, 1e-8)

# %%
plots.pattern(everyday)
plt.show()

# %% [markdown]
# We can read both cuts from (12). TE10 has its E along $y$, so $F_x$ dominates. In the E-plane,
# $\phi = 90°$, the field is $E_\theta$, which has no $\cos\theta$. The short side of the aperture
# is a fraction of a wavelength, $\Lambda^\tau_0(\kappa_b)$ hardly changes, and the antenna radiates
# strongly right along the flange. In the H-plane, $\phi = 0$, the field is $E_\phi$, and
# $\cos\theta$ takes it to zero there. Two such antennas in one flange will therefore couple far
# more strongly in the E-plane, as [chapter 11](11_arrays.ipynb) shows.
#
# ## Where we stand
#
# That completes the paper: every equation from (1) to (12) is derived and checked. But most of the
# checks compared one piece of our own work with another. [Chapter 9](09_validation.ipynb) puts the
# finished solver up against other methods, other people's numbers and a measurement.
