# %% [markdown]
# # 12. The explorer
#
# What happens if the guide is taller, the frequency higher, or the half-space full of water? Move a
# control and see: each setting is solved afresh. To type an exact value, click the number beside a
# slider.
#
# The controls need a running Python. `make explore` opens this chapter as an app, and it also works
# in JupyterLab. On a static page you see the first picture of each widget.

# %% tags=["parameters"]
guide = "WR-90"  # a standard size
frequency = 10e9  # Hz
eps_outside = 1.0  # relative permittivity of the half-space

# %%
import wglib as wg
from wglib import widgets

pipe, outside = wg.Guide.standard(guide), wg.Medium(eps=eps_outside)

# %% [markdown]
# ## The antenna
#
# One watt of the chosen mode comes up the guide. The four panels show the transverse electric field
# in the aperture, the wave in a cut through both regions, the patterns, and the reflection
# coefficient $\Gamma$ on a Smith chart. Here $\varepsilon$ and $\mu$ are relative, and the
# half-space has $\varepsilon = \varepsilon'(1 - j\tan\delta)$, with the loss tangent $\tan\delta$.

# %% tags=["nbval-ignore-output"]
widgets.antenna(pipe, frequency, outside=outside)

# %% [markdown]
# Some things to try, each starting from WR-90 in air at 10 GHz:
#
# - **Lower the frequency** towards the cutoff at 6.557 GHz. $\Gamma$ swings round towards $-1$, a
#   short circuit. Below cutoff nothing comes up the guide, and the explorer says so.
# - **Make the height 1 mm.** A narrow slot is nearly an open circuit, and its E-plane pattern is
#   flat.
# - **Make the height 20 mm.** A nearly square aperture reflects less than 1% of the power.
# - **Press it on water**, with $\varepsilon' = 62$ and $\tan\delta = 0.5$. The wave outside is
#   short and dies within millimetres, so there is no pattern. An aperture that is many wavelengths
#   wide, as this one now is, takes longer to draw.
# - **Fill the guide** with $\varepsilon = 10$. The bright lines at the rim fade: the singularity is
#   weaker.
# - **Go to 18 GHz and send in TM11.** Its field points outwards from the axis, and cancels straight
#   ahead.
#
# ## The jump
#
# The field in the half-space is built from the spectra
# $\Lambda_\ell^\nu(t) = J_{\ell+\nu}(t)/t^\nu$, on the left. Their cosine or sine integrals, on the
# right, are exactly zero for $|x| > 1$, which is the flange
# ([chapter 2](02_weber_schafheitlin.ipynb)). The degree $\ell$ counts the zeros inside the
# aperture. The exponent $\nu$ sets the behaviour at the rim: watch it change as $\nu$ passes $1/2$,
# and see that the spectrum then dies away faster.

# %% tags=["nbval-ignore-output"]
widgets.weber_schafheitlin()

# %% [markdown]
# ## The edge
#
# At a distance $\rho$ from the rim, the electric field across the edge goes as $\rho^{\nu_e - 1}$
# and the magnetic field as $\rho^{\nu_m - 1}$. Both exponents are $2/3$ when the half-space (medium 1)
# and the filling (medium 2) are alike. A denser half-space sharpens the electric singularity, and a
# more permeable one softens the magnetic. The paper's $\sigma$, $\tau$, $\sigma'$ and $\tau'$
# follow from these two ([chapter 3](03_edge_condition.ipynb)).

# %% tags=["nbval-ignore-output"]
widgets.edge_exponents()

# %% [markdown]
# ## Convergence
#
# The order $N$ says how many functions we keep along each side of the aperture. On the left is the
# error of $\Gamma$, with a ring round the chosen scheme and order, and on the right the aperture
# field that they give. The paper's scheme has the right shape at $N = 2$. Galerkin's scheme adds
# functions for further powers at the edge, so it has more unknowns at the same order, and gains
# digits much faster ([chapter 7](07_matrix_equation.ipynb)). In the grey band, the error is below
# that of the value we compare with.

# %% tags=["nbval-ignore-output"]
widgets.convergence(pipe, frequency, outside=outside)

# %% [markdown]
# When you have found something worth keeping, [chapter 13](13_figures.ipynb) shows how to turn it
# into a figure for a paper.
