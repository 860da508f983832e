# %% [markdown]
# # 4. The Kobayashi potential
#
# What is the field in the half-space?
#
# We want an expression that solves Maxwell's equations for $z > 0$, carries power only outwards,
# has no tangential E on the flange, and is singular at the rim in just the right way. It should do
# all this *whatever its coefficients are*, so that they remain free for the one condition that is
# hard, the continuity of H. That expression is equation (4) of the paper. It looks forbidding, but
# we have all its parts: the potentials of [chapter 1](01_guide_modes.ipynb), the discontinuous
# integrals of [chapter 2](02_weber_schafheitlin.ipynb), and the exponents of
# [chapter 3](03_edge_condition.ipynb).

# %% tags=["parameters"]
guide = "WR-90"  # a standard size
frequency = 10e9  # Hz
eps_outside = 1.0  # relative permittivity of the half-space

# %%
import matplotlib.pyplot as plt
import numpy as np
from matplotlib.colors import AsinhNorm
from scipy import special
from scipy.constants import mu_0

import wglib as wg
from wglib import paper, plots
from wglib.checks import check, check_differs
from wglib.checks.calculus import curl, derivative, rim_rule

plots.use_style()

# %% [markdown]
# Like the paper, this chapter takes the half-space to be lossless, so we keep only the real part of
# `eps_outside`. [Chapter 10](10_lab_bench.ipynb) adds the loss.

# %%
pipe, outside = wg.Guide.standard(guide), wg.Medium(eps=np.real(eps_outside))
problem = paper.pose(pipe, frequency, outside)
a, b, p, kappa1 = pipe.width / 2, pipe.height / 2, problem.p, problem.kappa1.real
sigma, tau, _, _ = paper.exponents(problem)
print(f"κ₁ = {kappa1:.3f}, σ = {sigma:.4f}, τ = {tau:.4f}")

# %% [markdown]
# ## Which potential?
#
# In the guide we pointed the potentials along $z$, to suit the walls. Here the only boundary is the
# plane $z = 0$, and what we know there concerns $E_x$ and $E_y$. So we take an electric vector
# potential that lies parallel to the plane, $\mathbf F = (F_x, F_y, 0)$. The recipe
# $\mathbf E = -\nabla\times\mathbf F/\varepsilon_1$ gives
#
# $$
# E_x = \frac{1}{\varepsilon_1}\frac{\partial F_y}{\partial z}, \qquad
# E_y = -\frac{1}{\varepsilon_1}\frac{\partial F_x}{\partial z}, \qquad
# E_z = \frac{1}{\varepsilon_1}\left(\frac{\partial F_x}{\partial y} - \frac{\partial F_y}{\partial x}\right).
# $$
#
# This is the point of the choice: each tangential component has a potential to itself. $F_x$
# carries $E_y$, and $F_y$ carries $-E_x$. The vector problem has come apart into two scalar ones,
# which meet again only in H. By Faraday's law and the Helmholtz equation,
#
# $$
# \mathbf H = \frac{\nabla\times\nabla\times\mathbf F}{j\omega\mu_1\varepsilon_1} = \frac{k_1^2\,\mathbf F + \nabla(\nabla\cdot\mathbf F)}{j\omega\mu_1\varepsilon_1}.
# $$
#
# The paper marks all these fields with a superscript $d$, which we drop where no other field is
# about.
#
# ## Plane waves, and the branch of ζ
#
# As in the guide, a cosine or sine of $\alpha\xi$, times one of $\beta\eta$, times an exponential
# $e^{-\zeta z_a}$, solves the Helmholtz equation if $\zeta^2 = \alpha^2 + p^2\beta^2 - \kappa_1^2$.
# But now no walls select a lattice, and every $\alpha$ and $\beta$ from 0 to $\infty$ is allowed.
# With $\Lambda$ from chapter 2, the paper's definitions are
#
# $$
# \Lambda_\ell^\nu(x) = \frac{J_{\ell+\nu}(x)}{x^\nu}, \qquad \zeta(\alpha,\beta) = \sqrt{\alpha^2 + p^2\beta^2 - \kappa_1^2}, \qquad \kappa_1 = k_1 a. \tag{4c}
# $$
#
# It does not say which root to take, and Helmholtz is content with either. Physics is not. Write
# $\kappa_t^2 = \alpha^2 + p^2\beta^2$ for the squared wavenumber along the plane.
#
# - For $\kappa_t > \kappa_1$ the root is real. The wave must die away from the aperture, so
#   $\zeta > 0$. These waves hold the fine detail of the aperture field, and store energy near it.
# - For $\kappa_t < \kappa_1$ the root is imaginary and the wave travels. With $e^{j\omega t}$, a
#   wave that leaves the aperture goes as $e^{-j|\zeta|z_a}$, so $\zeta = +j|\zeta|$. These waves
#   are the radiation.
#
# One rule covers both. Give the medium a trace of loss, and ask that *every* wave die away,
# $\operatorname{Re}\zeta > 0$. Loss makes $\operatorname{Im}\kappa_1^2$ negative, so $\zeta^2$ lies
# just above the real axis, and its root lies in the first quadrant. As the loss goes to zero, the
# root is pressed on to the two positive axes.


# %%
def zeta(kappa_t):
    size = np.sqrt(abs(kappa_t**2 - kappa1**2))
    return np.where(kappa_t > kappa1, size, 1j * size)


def zeta_with_loss(kappa_t, loss):
    root = np.sqrt(kappa_t**2 - kappa1**2 * (1 - 1j * loss))
    return np.where(root.real > 0, root, -root)


# %%
kappa_t = kappa1 * np.linspace(0, 1.6, 400)
routes = {
    "outgoing or dying": zeta(kappa_t),
    "the limit of no loss": zeta_with_loss(kappa_t, 1e-13),
}
check("4c", "The branch of ζ", routes, 1e-9, relative=True)

# %% [markdown]
# The picture follows $\zeta$ through the complex plane as $\kappa_t$ grows from zero. Loss rounds
# the corner, and keeps the path away from $\zeta = 0$.

# %%
fig, ax = plt.subplots()
for path, style, label in (
    (zeta(kappa1 * np.sort([*kappa_t / kappa1, 1])), "-", "no loss"),
    (zeta_with_loss(kappa_t, 0.03), "--", "loss tangent 0.03"),
    (zeta_with_loss(kappa_t, 0.3), "-.", "loss tangent 0.3"),
):
    ax.plot(path.real / kappa1, path.imag / kappa1, style, label=label)
for x, y, text in (0.19, 1, "$κ_t = 0$"), (-0.02, -0.12, "$κ_t = κ_1$"), (1.05, -0.12, "$κ_t → ∞$"):
    ax.text(x, y, text)
ax.set(xlabel="Re $ζ/κ_1$", ylabel="Im $ζ/κ_1$", ylim=(-0.2, 1.15), aspect="equal")
ax.legend()
plt.show()

# %% [markdown]
# ## Building the potential
#
# The most general outgoing potential is an integral over all these waves. Take first the part of
# $F_x$ that is even in both $x$ and $y$, with a spectrum $f$ that we do not know yet:
#
# $$
# F_x = a\varepsilon_1\int_0^\infty\!\!\int_0^\infty \frac{f(\alpha,\beta)}{\zeta}\cos\alpha\xi\,\cos\beta\eta\;e^{-\zeta z_a}\,d\alpha\,d\beta .
# $$
#
# We have pulled the factor $a\varepsilon_1/\zeta$ out of the spectrum because the derivative along
# $z$ will cancel it. In the plane $z = 0$,
#
# $$
# E_y = \int_0^\infty\!\!\int_0^\infty f(\alpha,\beta)\cos\alpha\xi\,\cos\beta\eta\;d\alpha\,d\beta .
# $$
#
# On the flange this integral must vanish, by (2a). In the aperture a different integral of the same
# $f$, the one for H, must match the guide, by (2c). One unknown function, and two equations that
# each hold on a part of the plane: such a pair is called *dual integral equations*, and there is no
# general way to invert it.
#
# Kobayashi's idea is to build $f$ only from pieces that obey the first equation already. Try
# $f = \Lambda_{2m}^\sigma(\alpha)\,\Lambda_{2n}^\tau(\beta)$. The double integral falls into two
# single ones, and each is the discontinuous integral (3a):
#
# $$
# E_y = \int_0^\infty\Lambda_{2m}^\sigma(\alpha)\cos\alpha\xi\,d\alpha\,\int_0^\infty\Lambda_{2n}^\tau(\beta)\cos\beta\eta\,d\beta = W_{2m}^\sigma(\xi)\,W_{2n}^\tau(\eta).
# $$
#
# The first factor is zero for $|\xi| > 1$ and the second for $|\eta| > 1$, so the product is zero
# on the whole flange. It has the exponent $\sigma$ at the edges that $E_y$ runs along, and $\tau$
# at those that it crosses. And sums over $m$ and $n$ lose no generality, since polynomials can
# approach any smooth function in the aperture.
#
# A field may also be odd in $x$, or in $y$, or in both. There we take a sine, an odd degree and
# (3b). The four cases together, each with its own coefficients, are
#
# $$
# \begin{aligned}
# F_x^d = {} & a\varepsilon_1\sum_{m=0}^\infty\sum_{n=0}^\infty\int_0^\infty\!\!\int_0^\infty d\alpha\,d\beta\;\frac{e^{-\zeta z_a}}{\zeta} \\
# \times\Bigl\{ & \Lambda_{2m}^\sigma(\alpha)\cos\alpha\xi\,\bigl[A_{mn}^{(x)}\Lambda_{2n}^\tau(\beta)\cos\beta\eta + B_{mn}^{(x)}\Lambda_{2n+1}^\tau(\beta)\sin\beta\eta\bigr] \\
# {}+{} & \Lambda_{2m+1}^\sigma(\alpha)\sin\alpha\xi\,\bigl[C_{mn}^{(x)}\Lambda_{2n}^\tau(\beta)\cos\beta\eta + D_{mn}^{(x)}\Lambda_{2n+1}^\tau(\beta)\sin\beta\eta\bigr]\Bigr\} .
# \end{aligned} \tag{4a}
# $$
#
# $F_y$ carries $E_x$, which crosses the edges $\xi = \pm1$ and runs along $\eta = \pm1$. So
# $\sigma$ and $\tau$ change places:
#
# $$
# \begin{aligned}
# F_y^d = {} & a\varepsilon_1\sum_{m=0}^\infty\sum_{n=0}^\infty\int_0^\infty\!\!\int_0^\infty d\alpha\,d\beta\;\frac{e^{-\zeta z_a}}{\zeta} \\
# \times\Bigl\{ & \Lambda_{2m}^\tau(\alpha)\cos\alpha\xi\,\bigl[A_{mn}^{(y)}\Lambda_{2n}^\sigma(\beta)\cos\beta\eta + B_{mn}^{(y)}\Lambda_{2n+1}^\sigma(\beta)\sin\beta\eta\bigr] \\
# {}+{} & \Lambda_{2m+1}^\tau(\alpha)\sin\alpha\xi\,\bigl[C_{mn}^{(y)}\Lambda_{2n}^\sigma(\beta)\cos\beta\eta + D_{mn}^{(y)}\Lambda_{2n+1}^\sigma(\beta)\sin\beta\eta\bigr]\Bigr\} .
# \end{aligned} \tag{4b}
# $$
#
# This is the *Kobayashi potential*. Its coefficients are in V/m. They have nothing to do with the
# mode amplitudes $A^{(E)}$, $B^{(E)}$ and so on, with which they share their letters, and here $m$
# and $n$ count polynomials, not half-waves.
#
# ## Two terms at a time
#
# We never need all eight terms at once. The antenna is its own mirror image in $x = 0$ and in
# $y = 0$, so the whole field has the symmetry of the incident mode. We label it by a *class*
# $(u, v)$, where $u$ is 0 if $E_y$ is even in $x$ and 1 if it is odd, and $v$ says the same for
# $y$. In every mode of chapter 1, $E_x$ has a cosine where $E_y$ has a sine, so its parities are
# the opposite ones, $\bar u = 1 - u$ and $\bar v = 1 - v$. Each class thus takes one term of (4a),
# whose coefficients we call $X_{mn}$, and one term of (4b), with $Y_{mn}$:
#
# | Class $(u, v)$ | Indices of the incident mode | For example | $X$ | $Y$ |
# |---|---|---|---|---|
# | (0, 0) | odd, even | TE10 | $A^{(x)}$ | $D^{(y)}$ |
# | (0, 1) | odd, odd | TE11, TM11 | $B^{(x)}$ | $C^{(y)}$ |
# | (1, 0) | even, even | TE20 | $C^{(x)}$ | $B^{(y)}$ |
# | (1, 1) | even, odd | TE01 | $D^{(x)}$ | $A^{(y)}$ |
#
# In the plane $z = 0$ the field of one class is
#
# $$
# E_y = \sum_{m,n} X_{mn}\,W_{2m+u}^\sigma(\xi)\,W_{2n+v}^\tau(\eta), \qquad
# E_x = -\sum_{m,n} Y_{mn}\,W_{2m+\bar u}^\tau(\xi)\,W_{2n+\bar v}^\sigma(\eta).
# $$
#
# Any coefficients would serve to test this chapter, but we may as well use the true ones for one
# watt in TE10. We borrow them from [chapter 7](07_matrix_equation.ipynb), with $m$ and $n$ below
# the order $N = 4$. The first few are by far the largest.

# %%
N = 4
X, Y = paper.coefficients(problem, N)
solution = wg.solve(pipe, frequency, outside=outside, scheme="paper", order=N)
print(f"|X_mn| / |X_00|, with m down and n across:\n{abs(X / X[0, 0]).round(3)}")

# %% [markdown]
# The same double sum will turn up with several kinds of function in it: with $W$ for the aperture
# field, and with $\Lambda$ for its spectrum. So we write it once. It returns the sum for $F_x$ and
# the sum for $F_y$.


# %%
def expand(function, first, second, X=X, Y=Y, u=0, v=0, sigma=sigma, tau=tau):
    """Σ X_mn and Σ Y_mn, times function(degree, exponent, ·) of two flat arrays."""
    even = 2 * np.arange(N)[:, None]
    of_X = function(even + u, sigma, first), function(even + v, tau, second)
    of_Y = function(even + 1 - u, tau, first), function(even + 1 - v, sigma, second)
    return np.array([np.einsum("mn,mi,ni->i", X, *of_X), np.einsum("mn,mi,ni->i", Y, *of_Y)])


# %% [markdown]
# ## On the plane: the flange condition
#
# Does the integral over plane waves really vanish on the flange? We do the single integrals
# numerically, with no help from (3). They converge too slowly to be cut off sharply, as we saw in
# chapter 2. But if we fade the spectrum out gently, the only effect is to blur the field over a
# distance of a few of the shortest wavelengths, and away from the rim that changes nothing.


# %%
def by_waves(degree, exponent, xi):
    """∫ Λ(α) × (cos or sin) αξ dα, faded out near α = 800."""
    alpha = np.arange(0.25, 1300, 0.5)
    faded = paper.Lambda(degree, exponent, alpha) * np.exp(-((alpha / 800) ** 8)) * 0.5
    phase = np.outer(alpha, xi)
    return np.where(degree % 2, faded @ np.sin(phase), faded @ np.cos(phase))


# %% [markdown]
# We take three points in the aperture, and three on the flange: one beside it, one above it and one
# beyond a corner.

# %%
xi, eta = np.array([[0.1, -0.5, 0.8, 1.2, 0.4, -1.5], [0.3, 0.8, -0.6, 0.5, -1.2, 1.7]])
E_y, minus_E_x = expand(by_waves, xi, eta)
E = np.array([-minus_E_x, E_y])
routes = {"the spectral integral over its peak": E[:, 3:] / abs(E).max(), "zero": 0}
check("2a", "E_x and E_y of (4) on the flange", routes, 1e-9)

# %%
routes = {
    "the spectral integral": E[:, :3],
    "Solution.aperture_field": solution.aperture_field(a * xi[:3], b * eta[:3]),
}
check("4a, 4b", "E_x and E_y in the aperture", routes, 1e-9, relative=True)

# %% [markdown]
# Here is the whole plane. $E_y$ is the incident half sine, drawn up into ridges along the top and
# the bottom. $E_x$ is absent from the incident wave, and is called the *cross-polar* component. It
# is much weaker (note the scales), and clings to the side walls, where it is the component across
# the edge.

# %%
xi, eta = np.meshgrid(np.linspace(-1.25, 1.25, 200), np.linspace(-1.5, 1.5, 120))
on_plane = abs(expand(paper.aperture_function, xi.ravel(), eta.ravel())).reshape(2, *xi.shape) / 1e3
fig, axes = plt.subplots(1, 2, sharey=True, figsize=(7.5, 2.9))
for ax, size, label in zip(axes, on_plane, ("$|E_y|$", "$|E_x|$"), strict=True):
    image = ax.pcolormesh(xi, eta / p, size, vmax=np.quantile(size, 0.995))
    fig.colorbar(image, location="top", label=f"{label} (kV/m)", extend="max", shrink=0.8)
    ax.fill([-1, 1, 1, -1], np.array([-1, -1, 1, 1]) / p, fill=False, ec="0.7", lw=0.5)
    ax.set(xlabel="$x/a$", aspect="equal")
axes[0].set_ylabel("$y/a$")
plt.show()

# %% [markdown]
# ## Off the plane: doing the integral
#
# For $z > 0$ the factor $e^{-\zeta z_a}$ makes the integrals converge quickly, but $\zeta$ ties
# $\alpha$ to $\beta$, and $1/\zeta$ is infinite on the circle $\kappa_t = \kappa_1$. Polar
# coordinates deal with both. Put $\alpha = \kappa_t\cos\chi$ and $p\beta = \kappa_t\sin\chi$. Since
# $\zeta^2 = \kappa_t^2 - \kappa_1^2$, we have $\kappa_t\,d\kappa_t = \zeta\,d\zeta$, and
#
# $$
# \frac{d\alpha\,d\beta}{\zeta} = \frac{\kappa_t\,d\kappa_t\,d\chi}{p\,\zeta} = \frac{d\zeta\,d\chi}{p}.
# $$
#
# With $\zeta$ as the variable, the singularity is gone. The path is the one in the first picture:
# from $j\kappa_1$ down to 0, and then out along the real axis. We use Gauss's rule on each leg and
# in $\chi$. We shall stay above $z_a = 0.4$, so we can stop at $\zeta = 60$.


# %%
def gauss(start, end, count):
    nodes, weights = special.roots_legendre(count)
    return start + (end - start) * (nodes + 1) / 2, weights * (end - start) / 2


# %%
def plane_waves(kappa1):
    """The nodes α, β and ζ, and the weights for dα dβ/ζ, as flat arrays."""
    legs = gauss(1j * kappa1, 0, 20 + int(2 * kappa1)), gauss(0, 60, 110)
    zeta, d_zeta = np.hstack(legs)[..., None]
    chi, d_chi = gauss(0, np.pi / 2, 90 + int(kappa1))
    kappa_t = np.sqrt((zeta**2).real + kappa1**2)
    grids = kappa_t * np.cos(chi), kappa_t * np.sin(chi) / p, zeta + 0 * chi, d_zeta * d_chi / p
    return [grid.ravel() for grid in grids]


# %% [markdown]
# Now (4a) and (4b) take a few lines. The code returns $\mathbf F/\varepsilon_1$, which is in volts.


# %%
def kobayashi(waves, spectra, u=0, v=0):
    """F/ε₁ of class (u, v), as a function of x, y and z in metres."""
    (alpha, beta, zeta, weights), c = waves, (np.cos, np.sin)

    def F(x, y, z):
        along_x, along_y = np.outer(x / a, alpha), np.outer(y / b, beta)
        outward = a * weights * np.exp(-np.outer(z / a, zeta))
        F_x = (c[u](along_x) * c[v](along_y) * outward) @ spectra[0]
        F_y = (c[1 - u](along_x) * c[1 - v](along_y) * outward) @ spectra[1]
        return np.array([F_x, F_y, 0 * F_x])

    return F


# %%
waves = plane_waves(kappa1)
spectra = expand(paper.Lambda, *waves[:2])
F = kobayashi(waves, spectra)

# %% [markdown]
# ## The same field from Huygens' principle
#
# There is a second way to the field, with no plane waves in it. Let every patch of the aperture
# send out a spherical wave
#
# $$
# \mathcal G = \frac{e^{-jk_1R}}{2\pi R}, \qquad R^2 = (x-x')^2 + (y-y')^2 + z^2,
# $$
#
# from its position $(x', y', 0)$. This is the *Green function* of the half-space. It solves the
# Helmholtz equation and travels outwards. Close to the plane, $-\partial \mathcal G/\partial z$
# tends to zero everywhere except right above the source, where it is $z/2\pi R^3$. That peak grows
# narrower as $z$ shrinks, but its integral over the plane is always 1: with $s$ for the distance
# along the plane, $\int_0^\infty z\,(s^2+z^2)^{-3/2}\,s\,ds = 1$. It is a delta function. (The
# $2\pi$ in $\mathcal G$, where free space has $4\pi$, is the doubling of the source by its image in
# the flange.) So the potentials
#
# $$
# F_x = \varepsilon_1\iint_D E_y(x',y')\,\mathcal G\,dx'\,dy', \qquad F_y = -\varepsilon_1\iint_D E_x(x',y')\,\mathcal G\,dx'\,dy'
# $$
#
# give back $E_x$ and $E_y$ in the aperture, and zero on the flange. An outgoing field is fixed by
# its tangential E on the boundary, so these must be the same potentials as (4).
#
# One special case is worth keeping. A point source $E_y = \delta(\xi)\,\delta(\eta)$ has the flat
# spectrum $f = 1/\pi^2$, because $\int_0^\infty\cos\alpha\xi\,d\alpha = \pi\delta(\xi)$. Its
# spherical wave is $F_x = \varepsilon_1 ab\,\mathcal G$. Equating the two forms gives *Weyl's
# identity*, which says that $1/\zeta$ is the spectrum of $\mathcal G$:
#
# $$
# \int_0^\infty\!\!\int_0^\infty \frac{e^{-\zeta z_a}}{\zeta}\cos\alpha\xi\,\cos\beta\eta\;d\alpha\,d\beta = \pi^2 b\,\mathcal G .
# $$
#
# Now back to the real aperture field. The two routes to its potential have only the coefficients in
# common. One sums Bessel functions over wavenumbers, and the other sums polynomials over the
# aperture.

# %%
nodes, weights = rim_rule(120)
xi, eta = (grid.ravel() for grid in np.meshgrid(nodes, nodes))
sources = expand(paper.aperture_function, xi, eta) * a * b * np.outer(weights, weights).ravel()

# %% [markdown]
# We compare them at three points: one in front of the aperture, one near a corner, and one over the
# flange.

# %%
x, y, z = points = a * np.array([[0.3, -0.9, 1.5], [0.2, 0.5, -0.7], [0.4, 0.6, 1.0]])
R = np.sqrt((x - a * xi[:, None]) ** 2 + (y - b * eta[:, None]) ** 2 + z**2)
huygens = sources @ (np.exp(-1j * kappa1 * R / a) / (2 * np.pi * R))

# %%
for equation, label, i in ("4a", "F_x", 0), ("4b", "F_y", 1):
    routes = {
        "the spectral integral": F(*points)[i],
        "spherical waves from the aperture": huygens[i],
    }
    check(f"{equation}, 4c", f"{label} at three points", routes, 1e-6, relative=True)

# %% [markdown]
# The same points test Weyl's identity, with the source at the origin.

# %%
flat = np.ones((2, len(waves[0])))
R = np.linalg.norm(points, axis=0)
routes = {
    "plane waves": kobayashi(waves, flat)(*points)[0] / a,
    "one spherical wave": np.pi**2 * b * np.exp(-1j * kappa1 * R / a) / (2 * np.pi * R),
}
check("Weyl", "The field of a point source", routes, 1e-6, relative=True)

# %% [markdown]
# Huygens' principle also settles the branch of $\zeta$. Let us take the other root for the
# travelling waves, $\zeta = -j|\zeta|$. The result still solves Maxwell's equations and has the
# very same E in the plane $z = 0$. But its waves come in from infinity, and it is a different field
# altogether.

# %%
incoming = kobayashi([array.conj() for array in waves], spectra)
scale = abs(huygens).max()
routes = {"the other root": incoming(*points)[:2] / scale, "spherical waves": huygens / scale}
check_differs("4c", "F over its peak, with the wrong branch of ζ", routes, 0.1)

# %% [markdown]
# ## All six components, in all four classes
#
# It remains to get E and H. We apply the two formulas of the first section by finite differences.


# %%
def fields(F, problem, *point):
    """E and H from F/ε₁."""
    step, k1 = a / 2000, problem.kappa1 / a

    def divergence(*r):
        return derivative(F, 0, step)(*r)[0] + derivative(F, 1, step)(*r)[1]

    gradient = np.array([derivative(divergence, axis, step)(*point) for axis in range(3)])
    omega_mu = 2 * np.pi * problem.frequency * problem.mu1 * mu_0
    return -curl(F, step)(*point), (k1**2 * F(*point) + gradient) / (1j * omega_mu)


# %% [markdown]
# The library has its own way to the near field, which is a third route. So far we have used only
# two of the eight terms of (4). To try them all, we raise the frequency until TM11 travels, and
# send in one mode of each class. We also make the half-space magnetic, so that $\mu_1$ cannot hide.

# %%
high, magnetic = 1.1 * pipe.cutoff("TM11"), wg.Medium(eps=outside.eps, mu=1.5)
hard = paper.pose(pipe, high, magnetic)
hard_waves, exponents = plane_waves(hard.kappa1.real), paper.exponents(hard)[:2]

# %%
ours, theirs = [], []
for mode, (u, v) in {"TE10": (0, 0), "TM11": (0, 1), "TE20": (1, 0), "TE01": (1, 1)}.items():
    coefficients = paper.coefficients(hard, N, mode)
    spectra = expand(paper.Lambda, *hard_waves[:2], *coefficients, u, v, *exponents)
    ours.append(fields(kobayashi(hard_waves, spectra, u, v), hard, *points))
    solved = wg.solve(pipe, high, outside=magnetic, incident=mode, scheme="paper", order=N)
    theirs.append(solved.field(*points))

# %%
for i, label in enumerate("EH"):
    routes = {"derivatives of (4)": np.array(ours)[:, i], "Solution.field": np.array(theirs)[:, i]}
    check("4a, 4b", f"{label} in the half-space, four classes", routes, 1e-6, relative=True)

# %% [markdown]
# ## The wave leaves the guide
#
# Now that we trust `Solution.field` on both sides, we can let it draw the result. This is $E_y$ at
# one instant in the plane $x = 0$, for TE10. The colour scale is compressed, to show the weak field
# too. Flat wavefronts come up the guide. At the rim the field is strong, and beyond it the fronts
# bend round into the circles of a spherical wave. On the flange $E_y$ is zero, as it was built to
# be.

# %%
y, z = np.meshgrid(np.linspace(-4, 4, 121), np.linspace(-3, 5, 120))
E_y = solution.field(0, a * y, a * z)[0, 1].real / 1e3
limit = abs(E_y[z < -1]).max()
fig, ax = plt.subplots(figsize=(5.2, 4))
image = ax.pcolormesh(
    z, y, E_y, cmap="RdBu_r", norm=AsinhNorm(limit / 5, -limit, limit), shading="gouraud"
)
for side in 1, -1:
    ax.fill([-3, 0, 0, -3], side * np.array([1 / p, 1 / p, 4, 4]), color="0.6")
ax.set(xlabel="$z/a$", ylabel="$y/a$", aspect="equal", xlim=(-3, 5), ylim=(-4, 4))
fig.colorbar(image, label="Re $E_y$ (kV/m)", format="%g", ticks=[-2, -1, -0.5, 0, 0.5, 1, 2])
plt.show()

# %% [markdown]
# Let us take stock. For any $X_{mn}$ and $Y_{mn}$, the potential (4) solves Maxwell's equations,
# radiates outwards, and obeys (2a) and the edge condition. Its aperture field fixes the reflected
# waves of chapter 1, and so (2b) holds too. Only (2c) is left: the magnetic fields of the two sides
# must agree at every point of the aperture. [Chapter 5](05_gegenbauer_projection.ipynb) turns that
# into one equation for each coefficient.
