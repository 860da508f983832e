# %% [markdown]
# # 6. The kernels
#
# What are the elements of the matrix, and how can we compute them to many digits?
#
# Each element is a double integral for the half-space plus a double series for the guide. Writing
# them down takes one substitution. Evaluating them is the real work of the method, and the paper is
# silent about it. We shall see that the obvious way, stopping at some large wavenumber, gives three
# or four digits for a million terms. Then we build a way that gives them all.

# %% tags=["parameters"]
guide = "WR-90"  # a standard size
frequency = 10e9  # Hz
eps_outside = 1.0  # relative permittivity of the half-space

# %%
from dataclasses import replace

import matplotlib.pyplot as plt
import mpmath as mp
import numpy as np
from scipy import special

import wglib as wg
from wglib import paper, plots
from wglib.checks import check, check_differs
from wglib.checks.mode_matching import extrapolated_mode_matching
from wglib.checks.slow_kernels import NAMES, define_kernel, evaluate
from wglib.paper import Lambda

plots.use_style()

# %%
pipe, outside = wg.Guide.standard(guide), wg.Medium(eps=eps_outside)
problem = paper.pose(pipe, frequency, outside)
sigma, tau, sigma_test, tau_test = paper.exponents(problem)
p, kappa1, kappa2 = problem.p, problem.kappa1, problem.kappa2

# %% [markdown]
# ## Four integrals
#
# [Chapter 5](05_gegenbauer_projection.ipynb) left the half-space's share of the equation for $H_x$
# as
#
# $$
# \int_0^\infty \!\! \int_0^\infty \frac{(\kappa_1^2 - \alpha^2)\, \tilde X + (-1)^{u+v} p\alpha\beta\, \tilde Y}{\zeta}\,
# \Lambda^{\tau'}_{2s+u}(\alpha) \Lambda^{\sigma'}_{2t+v}(\beta)\, d\alpha\, d\beta .
# $$
#
# The spectrum $\tilde X$ is a sum of
# $X_{mn} \Lambda^\sigma_{2m+u}(\alpha) \Lambda^\tau_{2n+v}(\beta)$, and $\tilde Y$ one of
# $Y_{mn} \Lambda^\tau_{2m+\bar u}(\alpha) \Lambda^\sigma_{2n+\bar v}(\beta)$. So each $X_{mn}$ is
# multiplied by an integral, which the paper calls $K_A$, and each $Y_{mn}$ by $(-1)^{u+v} p$ times
# another, $G_A$. The equation for $H_y$, divided by $p^2$, gives $K_B$ for $Y_{mn}$ and
# $(-1)^{u+v} q\, G_B$ for $X_{mn}$. A superscript always names the parities of the test function,
# so the class $(u, v)$ uses the B kernels with the superscript $(\bar u, \bar v)$. Each kernel has
# the four indices $(m, n, s, t)$:
#
# $$
# K_A^{(u,v)} = \int_0^\infty \!\! \int_0^\infty \frac{\kappa_1^2 - \alpha^2}{\zeta}\,
# \Lambda^\sigma_{2m+u}(\alpha) \Lambda^{\tau'}_{2s+u}(\alpha) \Lambda^\tau_{2n+v}(\beta) \Lambda^{\sigma'}_{2t+v}(\beta)\, d\alpha\, d\beta, \tag{9a}
# $$
#
# $$
# K_B^{(u,v)} = \int_0^\infty \!\! \int_0^\infty \frac{q^2\kappa_1^2 - \beta^2}{\zeta}\,
# \Lambda^\tau_{2m+u}(\alpha) \Lambda^{\sigma'}_{2s+u}(\alpha) \Lambda^\sigma_{2n+v}(\beta) \Lambda^{\tau'}_{2t+v}(\beta)\, d\alpha\, d\beta, \tag{9b}
# $$
#
# $$
# G_A^{(u,v)} = \int_0^\infty \!\! \int_0^\infty \frac{\alpha\beta}{\zeta}\,
# \Lambda^\tau_{2m+1-u}(\alpha) \Lambda^{\tau'}_{2s+u}(\alpha) \Lambda^\sigma_{2n+1-v}(\beta) \Lambda^{\sigma'}_{2t+v}(\beta)\, d\alpha\, d\beta, \tag{9c}
# $$
#
# $$
# G_B^{(u,v)} = \int_0^\infty \!\! \int_0^\infty \frac{\alpha\beta}{\zeta}\,
# \Lambda^\sigma_{2m+1-u}(\alpha) \Lambda^{\sigma'}_{2s+u}(\alpha) \Lambda^\tau_{2n+1-v}(\beta) \Lambda^{\tau'}_{2t+v}(\beta)\, d\alpha\, d\beta. \tag{9d}
# $$
#
# $K$ ties each component of H to the component of E at right angles to it, as in a plane wave, and
# $G$ ties it to the parallel one. In every pair of $\Lambda$ one is a basis function, with $m$ or
# $n$ and a plain exponent, and one is a test function, with $s$ or $t$ and a primed exponent.
#
# **Two errata.** Our copy of the paper has $\Lambda^{\sigma'}_{2n+1-v}$ in (9c) and
# $\Lambda^{\tau'}_{2n+1-v}$ in (9d). Those factors come from $\tilde Y$ and $\tilde X$, so they
# take no prime. At the end of the chapter we put these and the following corrections to the test.
#
# ## Four series
#
# The guide's share is the same expression with $\kappa_2$ for $\kappa_1$, $\gamma$ for $\zeta$, and
# $\pi^2 \sum g$ for the integral. So each series is its integral, sampled at the guide's
# wavenumbers. Both sums run from 0 to $\infty$, and
# $\gamma = \sqrt{\alpha^2 + p^2\beta^2 - \kappa_2^2}$ is $+j|\gamma|$ for a mode that propagates.
# In the equation for $H_x$ the samples lie at $\alpha = (2m' + 1 + u)\pi/2$ and
# $\beta = (2n' + v)\pi/2$:
#
# $$
# S_A^{(u,v)} = \pi^2 \sum_{m', n'} \frac{\kappa_2^2 - \alpha^2}{(1 + \delta_{0,2n'+v})\, \gamma}\,
# \Lambda^\sigma_{2m+u}(\alpha) \Lambda^{\tau'}_{2s+u}(\alpha) \Lambda^\tau_{2n+v}(\beta) \Lambda^{\sigma'}_{2t+v}(\beta), \tag{10a}
# $$
#
# $$
# T_A^{(u,v)} = \pi^2 \sum_{m', n'} \frac{\alpha\beta}{\gamma}\,
# \Lambda^\tau_{2m+1-u}(\alpha) \Lambda^{\tau'}_{2s+u}(\alpha) \Lambda^\sigma_{2n+1-v}(\beta) \Lambda^{\sigma'}_{2t+v}(\beta). \tag{10c}
# $$
#
# In the equation for $H_y$ they lie at $\alpha = (2m' + u)\pi/2$ and $\beta = (2n' + 1 + v)\pi/2$:
#
# $$
# S_B^{(u,v)} = \pi^2 \sum_{m', n'} \frac{q^2\kappa_2^2 - \beta^2}{(1 + \delta_{0,2m'+u})\, \gamma}\,
# \Lambda^\tau_{2m+u}(\alpha) \Lambda^{\sigma'}_{2s+u}(\alpha) \Lambda^\sigma_{2n+v}(\beta) \Lambda^{\tau'}_{2t+v}(\beta), \tag{10b}
# $$
#
# $$
# T_B^{(u,v)} = \pi^2 \sum_{m', n'} \frac{\alpha\beta}{\gamma}\,
# \Lambda^\sigma_{2m+1-u}(\alpha) \Lambda^{\sigma'}_{2s+u}(\alpha) \Lambda^\tau_{2n+1-v}(\beta) \Lambda^{\tau'}_{2t+v}(\beta). \tag{10d}
# $$
#
# The $\delta$ is the half weight $g$. $T$ needs none, because $\alpha\beta$ vanishes wherever it
# would apply.
#
# **More errata.** Our copy lacks the square on $\beta$ in (10b), and has $n$ for $n'$ there. In
# (10c) and (10d) it has 1 for the numerator $\alpha\beta$, and garbled limits. In (10c) it has
# $\Lambda^{\sigma'}_{2s+u}$, where the test function of $H_x$ calls for $\Lambda^{\tau'}_{2s+u}$.
#
# The library has all eight as `paper.K`, `paper.G`, `paper.S` and `paper.T`. Each returns an array
# indexed `[s, t, m, n]`. The rest of this chapter explains what is inside them.
#
# ## Why cutting off fails
#
# Let us simply add up (10a), for the first element of the class (0, 0).


# %%
def plain_sum(terms):
    alpha, beta = np.pi * (np.arange(terms)[:, None] + 0.5), np.pi * np.arange(terms)
    along_x = (kappa2**2 - alpha**2) * Lambda(0, sigma, alpha) * Lambda(0, tau_test, alpha)
    along_y = Lambda(0, tau, beta) * Lambda(0, sigma_test, beta) / (1 + (beta == 0))
    gamma = np.sqrt(alpha**2 + (p * beta) ** 2 - kappa2**2 + 0j)
    return np.pi**2 * np.sum(along_x * along_y / gamma)


# %%
S_A = paper.S(problem, "A", 0, 0, order=1).item()
for terms in (10, 100, 1000):
    print(f"{terms:4} × {terms:<4} terms: {plain_sum(terms):.5f}")
print(f"the whole series:  {S_A:.5f}")

# %% [markdown]
# Each further digit costs more than a hundred times the work. The reason lies in the tails. For a
# large argument,
#
# $$
# \Lambda^\nu_\ell(\alpha) \approx \sqrt{2/\pi}\; \alpha^{-\nu - 1/2} \cos\left(\alpha - (\ell + \nu + \tfrac12)\tfrac\pi2\right).
# $$
#
# A product of two such cosines does not average to zero: half of it is a constant. The exponents of
# [chapter 3](03_edge_condition.ipynb) obey $\sigma + \tau' = 2$ and $\tau + \sigma' = 0$, so the
# terms of (10a) settle down to a multiple of $1/(\alpha\beta\gamma)$, all of one sign. What lies
# beyond $\alpha, \beta = L$ then adds up to about $(\log L)/L$. This is the price of the edge: a
# field that is singular in space has a spectrum that dies slowly.
#
# The integrals are no better. To see that, we need a way to compute them, and the module
# `wglib.checks.slow_kernels` has one that we shall describe below. Its `define_kernel` writes down
# an integrand just as printed above, and its `evaluate` integrates or sums that up to any limit.


# %%
def printed(problem, name, u=0, v=0):
    """Return the integrand of a kernel such as "K_A", for the slow route."""
    kappa = problem.kappa1 if name[0] in "KG" else problem.kappa2
    return define_kernel(name, u, v, kappa=kappa, p=problem.p, exponents=paper.exponents(problem))


def fast(problem, name, u, v, order):
    """Return the library's kernel: "K_A" is paper.K with the part "A"."""
    return getattr(paper, name[0])(problem, name[-1], u, v, order)


# %% [markdown]
# We cut off the first element of each A kernel at a limit $L$, and compare with the full value.
# Integrals and series are equally slow.

# %%
limits = np.pi * np.array([10, 20, 40, 80]) + 1
fig, ax = plt.subplots(figsize=(5.5, 3.4))
for name, style in (("K_A", "o-"), ("G_A", "s-"), ("S_A", "o--"), ("T_A", "s--")):
    cut = np.array([evaluate(printed(problem, name), 1, limit).item() for limit in limits])
    ax.loglog(limits, abs(cut / fast(problem, name, 0, 0, 1).item() - 1), style, label=f"${name}$")
ax.loglog(limits, 0.2 / limits, "k:", label=r"$\propto 1/L$")
ax.set(xlabel="Limit $L$ of α and β", ylabel="Relative error of the first element")
ax.set_xticks([30, 60, 120, 240], ["30", "60", "120", "240"])
ax.set_xticks([], minor=True)
fig.legend(loc="outside right center")
plt.show()

# %% [markdown]
# Higher elements would need more still, since a Bessel function of order $\ell$ only begins at
# $\alpha \approx \ell$. The integrals have a second difficulty as well: $1/\zeta$ is infinite on
# the ellipse $\alpha^2 + p^2\beta^2 = \kappa_1^2$, where the plane waves graze the flange.
#
# ## One shape for all eight
#
# First we clear away the numerators. The definition (4c) gives
# $\alpha\, \Lambda^\nu_\ell(\alpha) = \Lambda^{\nu-1}_{\ell+1}(\alpha)$, so a power of $\alpha$ or
# $\beta$ can be absorbed into a $\Lambda$. Every kernel then consists of one or two integrals or
# sums of the form
#
# $$
# I = \int_0^\infty \!\! \int_0^\infty \frac{\Pi_x(\alpha)\, \Pi_y(\beta)}{\zeta}\, d\alpha\, d\beta,
# $$
#
# where each $\Pi$ is a product of two $\Lambda$ of the same parity. From here on $\kappa$ stands
# for $\kappa_1$ in an integral and for $\kappa_2$ in a series, and what we say of $\zeta$ holds for
# $\gamma$ too. We shall build the first element of $K_A^{(0,0)}$ and of $S_A^{(0,0)}$ by hand. It
# is $\kappa^2$ times one $I$, less another that has absorbed $\alpha^2$. In the code a $\Pi$ is a
# list of two pairs $(\ell, \nu)$.

# %%
plain_x, raised_x = [(0, sigma), (0, tau_test)], [(1, sigma - 1), (1, tau_test - 1)]
plain_y = [(0, tau), (0, sigma_test)]


def product(pair, alpha):
    return Lambda(*pair[0], alpha) * Lambda(*pair[1], alpha)


# %% [markdown]
# ## Splitting 1/ζ
#
# Only $1/\zeta$ ties $\alpha$ to $\beta$. If it were a Gaussian, $I$ would be a product of two
# single integrals. It is not, but it is a *sum* of Gaussians. The definition of the error function
# says that $\operatorname{erf}(E\zeta)/\zeta = (2/\sqrt\pi) \int_0^E e^{-t^2\zeta^2} dt$ for any
# length $E$, and $\operatorname{erf} + \operatorname{erfc} = 1$. Hence Ewald's split, well known
# from the lattice sums of crystals:
#
# $$
# \frac1\zeta = \frac{\operatorname{erfc}(E\zeta)}{\zeta}
#  + \frac{2}{\sqrt\pi} \int_0^E e^{t^2\kappa^2}\, e^{-t^2\alpha^2}\, e^{-t^2 p^2\beta^2}\, dt .
# $$
#
# (Here $E$ is a length in units of $a$, not a field, and $t$ is a variable, not an index.) The
# split separates our two difficulties. The first term has the singularity but no tail: it is below
# rounding error beyond $\zeta = 6.5/E$. The second has the tail but no singularity, and it
# factorises. A large $E$ makes the first term short. But where $\zeta$ is imaginary both terms grow
# as $e^{E^2\kappa^2}$ and cancel, so we keep $E \le 2/|\kappa|$, which costs less than two digits.
#
# We need a rule for the integral over $t$. The tails in $\alpha$ and $\beta$ will show up there as
# a logarithmic singularity at $t = 0$. The substitution $t = E y^7$ flattens it, and then Gauss's
# rule in $y$ does well.


# %%
def gauss(edges, count=12):
    """Return Gauss–Legendre nodes and weights on the panels between the edges."""
    x, weights = special.roots_legendre(count)
    half = np.diff(edges)[:, None] / 2
    return (np.array(edges)[:-1, None] + half * (1 + x)).ravel(), (half * weights).ravel()


E = min(0.6, 2 / abs(kappa1), 2 / kappa2)
y, dy = gauss([0, 1], 96)
t, dt = E * y**7, 7 * E * y**6 * dy


# %%
def split(zeta):
    gaussians = 2 / np.sqrt(np.pi) * np.exp(-np.outer(zeta**2, t**2)) @ dt
    return special.erfc(E * zeta) / zeta, gaussians


zeta = np.array([1j * kappa1, 0.3j, 0.1, 2 + 1j, 50, 1e4])
routes = {"the two terms": sum(split(zeta)), "1/ζ": 1 / zeta}
check("Ewald", "The split holds for real, imaginary and complex ζ", routes, 1e-10)

# %% [markdown]
# Here are the two terms. The peak, at $\kappa_t = \kappa$, belongs to the first, and the tail to
# the second.

# %%
kappa_t = np.linspace(0, 5 / E, 1000)
zeta = np.sqrt(kappa_t**2 - kappa2**2 + 0j)
fig, ax = plt.subplots(figsize=(5.5, 3.4))
ax.semilogy(kappa_t, abs(1 / zeta), "k", linewidth=3, alpha=0.25, label="1/ζ")
ax.semilogy(kappa_t, abs(split(zeta)[0]), label="first term: singular, but short")
ax.semilogy(kappa_t, abs(split(zeta)[1]), "--", label="second term: long, but smooth")
ax.set(xlabel=r"$\kappa_t = \sqrt{\alpha^2 + p^2\beta^2}$", ylabel="Magnitude", ylim=(1e-4, 30))
ax.legend()
plt.show()

# %% [markdown]
# ## The second term: single integrals with their tails
#
# The second term of $I$ is
#
# $$
# \frac{2}{\sqrt\pi} \int_0^E e^{t^2\kappa^2}\, \Theta_x(t)\, \Theta_y(pt)\, dt, \qquad
# \Theta(t) = \int_0^\infty \Pi(\alpha)\, e^{-t^2\alpha^2}\, d\alpha ,
# $$
#
# and in the guide $\Theta$ is $\pi$ times the sum over the wavenumbers. For a small $t$ the
# Gaussian is no help, so the tail is still there. But in one dimension we can follow it to the end.
#
# Just as $\cos\alpha$ is the real part of $e^{j\alpha}$, a Bessel function is the real part of a
# *Hankel function* $H^{(1)}$, which is a single travelling wave. So
# $\Lambda = \operatorname{Re}(\lambda\, e^{j\alpha})$ with an envelope
# $\lambda = H^{(1)}_{\ell+\nu}(\alpha)\, e^{-j\alpha}/\alpha^\nu$ that does not oscillate once
# $\alpha$ is past the order. For two of them,
#
# $$
# \Pi = \tfrac12 \operatorname{Re}(\lambda_1 \lambda_2^*) + \tfrac12 \operatorname{Re}(\lambda_1 \lambda_2\, e^{2j\alpha}).
# $$
#
# Now divide the axis with a soft window, $\frac12 \operatorname{erfc}((\alpha - 80)/9)$, and one
# minus that. Under the window we integrate or sum $\Pi$ as it is, which ends near $\alpha = 135$.
# Beyond it:
#
# - **In the integral**, the part with $e^{2j\alpha}$ is the Fourier transform, at the frequency 2,
#   of a very smooth function. The window's own transform is about $e^{-81}$ there, so we drop this
#   part. A sharp cut would have left an end contribution. The other part is smooth, and panels that
#   grow geometrically take it as far as we like.
# - **In the series**, $e^{2j\alpha}$ is the constant $+1$ at the even multiples of $\pi/2$ and $-1$
#   at the odd ones. So both parts are smooth. Sampling a function at steps of $\pi$ multiplies it
#   by a comb of delta functions, and the Fourier series of that comb has the frequencies 0, ±2, ±4,
#   … So $\pi$ times the sum is the integral, plus the transforms at 2, 4, …: this is *Poisson's
#   summation formula*. We drop those transforms for the same reason.


# %%
def window(alpha):
    return special.erfc((alpha - 80) / 9) / 2


def lattice(parity):
    """Return the guide's wavenumbers under the window, and their weights."""
    alpha = np.pi * (np.arange(45) + parity / 2)
    return alpha, np.where(alpha == 0, np.pi / 2, np.pi)


# %% [markdown]
# The head of $\Theta$ takes $\Pi$ itself, and the tail takes the envelopes. SciPy's `hankel1e` is
# $H^{(1)} e^{-j\alpha}$, so it stays accurate however large $\alpha$ is.


# %%
def Theta(pair, t, parity=None):
    """Integrate Π exp(−t²α²), or sum it over the even (0) or odd (1) multiples of π/2."""
    near, step = gauss(np.arange(141)) if parity is None else lattice(parity)
    far, far_step = gauss(np.r_[np.arange(20, 140, 5), np.geomspace(140, 1e9, 40)])
    one, two = (special.hankel1e(ell + nu, far) / far**nu for ell, nu in pair)
    phase = 0 if parity is None else (-1) ** parity
    head = step * window(near) * product(pair, near)
    tail = far_step * (1 - window(far)) * (one * two.conj() + phase * one * two).real / 2
    return np.exp(-(np.outer(t, np.r_[near, far]) ** 2)) @ np.r_[head, tail]


# %% [markdown]
# At $t = 0$ there is an exact value to compare with. By (5) and Parseval's theorem, the integral of
# two $\Lambda$ is $1/\pi$ times that of their aperture functions. With both degrees zero, that is
# the beta integral of [chapter 2](02_weber_schafheitlin.ipynb):
#
# $$
# \int_0^\infty \Lambda^\nu_0\, \Lambda^{\nu'}_0\, d\alpha =
# \frac{\sqrt\pi\; \Gamma(\nu + \nu')}{2^{\nu+\nu'}\, \Gamma(\nu + \frac12)\, \Gamma(\nu' + \frac12)\, \Gamma(\nu + \nu' + \frac12)} .
# $$
#
# The two sums must have this value too. Each $\Lambda$ is the transform of a function confined to
# $|\xi| < 1$, so $\Pi$ holds no frequency from 2 upwards, and the summation formula adds nothing.
# We take $\nu = \tau$ and $\nu' = \tau'$, whose tail is as slow as that of the kernels.

# %%
gammas = mp.gammaprod([tau + tau_test], [tau + 0.5, tau_test + 0.5, tau + tau_test + 0.5])
ours = [Theta([(0, tau), (0, tau_test)], 0, parity).item() for parity in (None, 0, 1)]
routes = {
    "the integral and both sums": ours,
    "the closed form": mp.sqrt(mp.pi) * gammas / 2 ** (tau + tau_test),
}
check("Tails", "The window and the envelopes recover the whole tail", routes, 1e-7)

# %% [markdown]
# With $\Theta$ in hand, the second term is one sum over our nodes in $t$, in either region.


# %%
def second_term(x, y, kappa, parities=(None, None)):
    integrand = np.exp((kappa * t) ** 2) * Theta(x, t, parities[0]) * Theta(y, p * t, parities[1])
    return 2 / np.sqrt(np.pi) * integrand @ dt


# %% [markdown]
# ## The first term in the guide: a short sum
#
# With $\operatorname{erfc}(E\gamma)/\gamma$ for $1/\gamma$, the series ends after a handful of
# modes. That completes (10a). In the class (0, 0), $\alpha$ runs over the odd multiples of $\pi/2$
# and $\beta$ over the even ones.


# %%
def in_guide(x, y):
    (alpha, step_x), (beta, step_y) = lattice(1), lattice(0)
    gamma = np.sqrt(alpha[:, None] ** 2 + (p * beta) ** 2 - kappa2**2 + 0j)
    along_x, along_y = step_x * product(x, alpha), step_y * product(y, beta)
    first_term = along_x @ (special.erfc(E * gamma) / gamma) @ along_y
    return first_term + second_term(x, y, kappa2, (1, 0))


# %%
by_hand = kappa2**2 * in_guide(plain_x, plain_y) - in_guide(raised_x, plain_y)
routes = {"the split by hand": by_hand, "paper.S": S_A}
check("10a", "The first element of S_A", routes, 1e-7, relative=True)

# %% [markdown]
# ## The first term in the half-space: back to real space
#
# Here the first term is still singular on the ellipse, and with loss the singularity moves just off
# the real plane, which is awkward for any quadrature. So we leave the spectrum. A function that is
# short in the spectrum is smooth in space.
#
# By (5), each $\Lambda$ is the cosine or sine transform of an aperture function $W$. For two of one
# parity, $\cos\alpha(\xi - \xi') = \cos\alpha\xi \cos\alpha\xi' + \sin\alpha\xi \sin\alpha\xi'$
# serves both cases:
#
# $$
# \Pi_x(\alpha) = \frac{1}{\pi^2} \int_{-1}^1 \! \int_{-1}^1 W_1(\xi)\, W_2(\xi') \cos\alpha(\xi - \xi')\, d\xi\, d\xi' .
# $$
#
# Do the same with $W_3(\eta)$ and $W_4(\eta')$, and integrate over $\alpha$ and $\beta$ first. Let
# $R_a$ be the distance between the two points in units of $a$:
# $R_a^2 = (\xi - \xi')^2 + q^2(\eta - \eta')^2$. The transform of a Gaussian is a Gaussian:
#
# $$
# \int_0^\infty \!\! \int_0^\infty e^{-t^2(\alpha^2 + p^2\beta^2)} \cos\alpha(\xi - \xi') \cos\beta(\eta - \eta')\, d\alpha\, d\beta = \pi^2 q\, \frac{e^{-R_a^2/4t^2}}{4\pi t^2} .
# $$
#
# We set the factor $\pi^2 q$ aside. The second term of the split then turns into
#
# $$
# \begin{aligned}
# & \frac{2}{\sqrt\pi} \int_0^E \frac{e^{t^2\kappa^2 - R_a^2/4t^2}}{4\pi t^2}\, dt = \frac{\Delta_+ + \Delta_-}{4\pi R_a}, \\
# & \text{where} \quad \Delta_\pm = e^{\pm j\kappa R_a} \operatorname{erfc}\left( \frac{R_a}{2E} \pm j\kappa E \right).
# \end{aligned}
# $$
#
# To see that, note that both sides vanish at $E = 0$, and differentiate with respect to $E$. The
# slope of $\operatorname{erfc}(x)$ is $-(2/\sqrt\pi)\, e^{-x^2}$, so the slope of $\Delta_\pm$ is
# $(2/\sqrt\pi)\, e^{E^2\kappa^2 - R_a^2/4E^2}\, (R_a/2E^2 \mp j\kappa)$. In the sum $j\kappa$
# cancels, and the integrand on the left remains.
#
# The whole of $1/\zeta$ turns into the spherical wave
# $a\,\mathcal G = e^{-j\kappa R_a}/(2\pi R_a)$: that was Weyl's identity in
# [chapter 4](04_kobayashi_potential.ipynb). So the first term turns into the difference,
#
# $$
# \mathcal G_1(R_a) = \frac{2 e^{-j\kappa R_a} - \Delta_+ - \Delta_-}{4\pi R_a} .
# $$
#
# Since $\operatorname{erfc}(-x) = 2 - \operatorname{erfc}(x)$, the numerator is odd in $R_a$. The
# $1/R_a$ cancels, and $\mathcal G_1$ is a smooth function of $R_a^2$, with or without loss. The
# first term of $I$ is
#
# $$
# \frac{q}{\pi^2} \int_{-1}^1 \! \int_{-1}^1 \! \int_{-1}^1 \! \int_{-1}^1 W_1(\xi)\, W_2(\xi')\, W_3(\eta)\, W_4(\eta')\, \mathcal G_1(R_a)\, d\xi\, d\xi'\, d\eta\, d\eta' .
# $$
#
# Four integrals sound worse than two, but they are finite, and Gauss–Jacobi quadrature absorbs the
# edges of each $W$ in its weight.


# %%
def smooth_green(R_a, kappa):
    out, back = np.exp(-1j * kappa * R_a), np.exp(1j * kappa * R_a)
    plus, minus = (special.erfc(R_a / (2 * E) + sign * 1j * kappa * E) for sign in (1, -1))
    return (2 * out - back * plus - out * minus) / (4 * np.pi * R_a)


def separations(pair, count):
    """Return ξ − ξ′ and the weights of a rule for ∬ W₁(ξ) W₂(ξ′) … dξ dξ′."""
    rules = []
    for ell, nu in pair:
        x, weights = special.roots_jacobi(count, nu - 0.5, nu - 0.5)
        rules.append((x, weights * paper.aperture_function(ell, nu, x) / (1 - x**2) ** (nu - 0.5)))
    (x1, weights1), (x2, weights2) = rules
    return np.subtract.outer(x1, x2).ravel(), np.outer(weights1, weights2).ravel()


# %% [markdown]
# $\mathcal G_1$ changes over a distance of about $E$, which tells us how many nodes each axis
# needs. Adding the second term completes (9a).


# %%
def in_half_space(x, y):
    dx, along_x = separations(x, 2 * int(4 + 1.5 / E))
    dy, along_y = separations(y, 2 * int(4 + 1.5 / (p * E)))
    green = smooth_green(np.hypot(dx[:, None], dy / p), kappa1)
    first_term = along_x @ green @ along_y / (p * np.pi**2)
    return first_term + second_term(x, y, kappa1)


# %%
by_hand = kappa1**2 * in_half_space(plain_x, plain_y) - in_half_space(raised_x, plain_y)
routes = {"the split by hand": by_hand, "paper.K": paper.K(problem, "A", 0, 0, order=1).item()}
check("9a", "The first element of K_A", routes, 1e-7, relative=True)

# %% [markdown]
# ## What the library adds
#
# That is the whole method. `kernels.py` and `quadrature.py` in `wglib/engine` do the same, with three
# refinements.
#
# - **The first term factorises too.** $\mathcal G_1$ is expanded in a double Chebyshev series in
#   $(\xi - \xi')/2$ and $(\eta - \eta')/2$, by one cosine transform. Each Chebyshev term is, like
#   each Gaussian, a function of $x$ times a function of $y$. So an axis needs one table, with a row
#   for each Gaussian and each Chebyshev term (in the guide, each wavenumber) and a column for each
#   pair of functions. All $N^4$ elements of a kernel are then a product of two tables and a small
#   matrix.
# - **The tables do not know the frequency.** It enters only through $e^{t^2\kappa^2}$ and
#   $\mathcal G_1$. With $E$ rounded down to one of a few values, one table serves a whole band.
# - **The tails go further.** The envelopes come from Hankel's asymptotic series and are followed to
#   $\alpha = 10^{15}$, where we stopped at $10^9$. The window moves out as the Bessel orders grow.
#   Under it $\Lambda$ comes from the transform (5), which is far quicker than Bessel functions.
#
# ## All eight, against a route that shares nothing
#
# Our hand-made element used the library's idea, so it cannot vouch for the idea. The slow route
# can. It has no split, no window and no real space, and shares no code with the library's kernels.
# It takes the integrand as printed and moves the paths of $\alpha$ and $\beta$ into the complex
# plane. There they arch over the singularity, and the oscillating parts of the tails turn up and
# down and decay exponentially. For the series it adds the first terms and converts the rest to
# integrals by the Abel–Plana formula, which does with a contour what Poisson's does with a Fourier
# series.
#
# We compare all $3^4$ elements of each kernel in all four classes, for the chapter's own problem.
# In air, though, $\kappa_1 = \kappa_2$, and some mistakes would hide. So we add a filled guide
# before a lossy magnetic half-space, in the class (1, 0).

# %%
filled = wg.Guide(pipe.width, pipe.height, wg.Medium(eps=2.1, mu=1.3))
unequal = paper.pose(filled, frequency, wg.Medium(eps=5 - 2j, mu=2))
cases = [(problem, u, v) for u in (0, 1) for v in (0, 1)] + [(unequal, 1, 0)]
equations = dict(zip(NAMES, ["9a", "9b", "9c", "9d", "10a", "10b", "10c", "10d"], strict=True))

# %%
for name, equation in equations.items():
    routes = {
        "Ewald's split": [fast(case, name, u, v, 3) for case, u, v in cases],
        "contour integration": [evaluate(printed(case, name, u, v), 3) for case, u, v in cases],
    }
    check(equation, f"Every element of {name}", routes, 1e-10, relative=True)

# %% [markdown]
# ## The corrections, put to the test
#
# So far we have shown that we compute what we wrote. Where that differs from our copy of the paper,
# who is right? The antenna can decide. We compute its reflection coefficient both ways, and compare
# with mode matching, a classical method that uses none of these formulas
# ([chapter 9](09_validation.ipynb)). One counter-example is enough, so this section keeps to WR-90
# in air at 10 GHz.
#
# We borrow a few lines from the next chapter. The kernels make up the matrix. For TE10 with
# $A^{(E)} = 1$, $Q$ is zero, and chapter 5's formula for the reflected amplitude becomes
# $\Gamma = B^{(E)} = -\pi \tilde X(\pi/2, 0) - 1$.

# %%
wr90 = paper.pose(wg.Guide.standard("WR-90"), 10e9)
nu, N = paper.exponents(wr90), 4
ours = {name: printed(wr90, name, *((0, 0) if "A" in name else (1, 1))) for name in NAMES}
values = {name: evaluate(kernel, N) for name, kernel in ours.items()}


# %%
def reflection(**changed):
    """Return Γ of TE10, with some of the kernels' values replaced."""
    k = {name: value.reshape(N**2, N**2) for name, value in (values | changed).items()}
    upper = [k["K_A"] + k["S_A"], (k["G_A"] + k["T_A"]) * wr90.p]
    lower = [(k["G_B"] + k["T_B"]) / wr90.p, k["K_B"] + k["S_B"]]
    drive = np.append(2j * paper.P(wr90, 0, 0, N, {"TE10": 1}), np.zeros(N**2))
    X = np.linalg.solve(np.block([upper, lower]), drive)[: N**2].reshape(N, N)
    even = 2 * np.arange(N)
    return -np.pi * Lambda(even, nu.sigma, np.pi / 2) @ X @ Lambda(even, nu.tau, 0) - 1


# %% [markdown]
# First the formulas as we derived them.

# %%
truth = extrapolated_mode_matching(wr90.guide, wr90.frequency)
routes = {"Γ at order 4": reflection(), "mode matching": truth}
check("9c, 9d, 10b, 10c, 10d", "The corrected kernels give the right Γ", routes, 3e-5)

# %% [markdown]
# Now we put the formulas of our copy back, one at a time. A factor
# $\Lambda^\nu_{2i + \text{parity}}$ is written `(ν, parity)`. For (10b) we drop only the square.

# %%
G_A, G_B, S_B, T_A, T_B = (ours[name] for name in ("G_A", "G_B", "S_B", "T_A", "T_B"))
T_A_primed = replace(T_A, alpha=replace(T_A.alpha, test=(nu.sigma_test, 0)))
misprints = [
    ("G_A", "σ′ for σ", replace(G_A, beta=replace(G_A.beta, basis=(nu.sigma_test, 1)))),
    ("G_B", "τ′ for τ", replace(G_B, beta=replace(G_B.beta, basis=(nu.tau_test, 0)))),
    ("S_B", "no square", replace(S_B, numerator=lambda _, beta: (S_B.kappa / S_B.p) ** 2 - beta)),
    ("T_A", "1 for αβ", replace(T_A, numerator=lambda *_: 1)),
    ("T_A", "1 for αβ and σ′ for τ′", replace(T_A_primed, numerator=lambda *_: 1)),
    ("T_B", "1 for αβ", replace(T_B, numerator=lambda *_: 1)),
]

# %%
for name, misprint, kernel in misprints:
    wrong = reflection(**{name: evaluate(kernel, N)})
    claim = f"With {misprint}, as in our copy, Γ is off by {abs(wrong - truth):.4f}"
    check_differs(equations[name], claim, {"Γ at order 4": wrong, "mode matching": truth}, 9e-4)

# %% [markdown]
# Each misprint costs at least thirty times the error of the corrected formulas. None is large
# enough to notice on a Smith chart, because all of them act through the weak cross-polar field
# $E_x$. That is why they take a precise comparison to find.
#
# One case is missing from the list: (10c) with the right numerator but with $\sigma'$ for $\tau'$.
# It has no value at all. As $\tau + \sigma' = 0$, the product
# $\alpha\, \Lambda^\tau \Lambda^{\sigma'}$ tends to a constant. The terms then fall only as
# $1/(\beta\gamma)$, and the sum grows as $\log^2 L$. Every doubling of the limit adds more than the
# one before, while the corrected series settles.

# %%
limits = np.pi * np.array([80, 160, 320, 640]) + 1
corrected, primed = ([evaluate(k, 1, L).item().real for L in limits] for k in (T_A, T_A_primed))
print("limit  corrected  σ′ for τ′")
for row in zip(limits, corrected, primed, strict=True):
    print("{:5.0f} {:10.3f} {:10.3f}".format(*row))

# %%
routes = {"the sum": primed[-2], "the sum to twice the limit": primed[-1]}
check_differs("10c", "With σ′ for τ′, as in our copy, the series never settles", routes, 0.2)

# %% [markdown]
# ## Where we stand
#
# We have all eight kernels to ten digits or better, with nothing cut off, and two unrelated methods
# agree on them. Whatever error remains in a solution will come from keeping finitely many
# functions, and from nothing else. [Chapter 7](07_matrix_equation.ipynb) assembles the matrix,
# solves it, and measures that error.
