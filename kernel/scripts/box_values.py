"""Prints kernel/src/test/resources/io/ogive/kernel/boxes.csv. Needs mpmath.

With X_i = l_i Z + sqrt(1 - l_i^2) E_i the coordinates are independent given Z, so a box's probability and moments are
integrals over Z alone, which the kernel never uses. Lists within a cell are separated by spaces.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from mpmath import inf, log, mp, mpf, ncdf, npdf, sqrt
from mpmath.calculus.quadrature import GaussLegendre

mp.dps = 50
RULE = GaussLegendre(mp).calc_nodes(3, 170)

Moments = tuple[mpf, mpf, mpf]


def given(z: mpf, loading: mpf, lower: mpf, upper: mpf) -> Moments:
    """One coordinate's probability, mean and variance, given Z."""
    sd = sqrt(1 - loading**2)
    a, b = (lower - loading * z) / sd, (upper - loading * z) / sd
    mass = ncdf(-a) - ncdf(-b) if a > 0 else ncdf(b) - ncdf(a)
    at_a, at_b = npdf(a) / mass, npdf(b) / mass
    mean = at_a - at_b
    second = 1 + (a * at_a if at_a else 0) - (b * at_b if at_b else 0)
    return mass, loading * z + sd * mean, sd**2 * (second - mean**2)


def moments(cells: list[tuple[mpf, ...]]) -> tuple[list[mpf], list[mpf], list[mpf]]:
    def at(z: mpf) -> tuple[mpf, list[Moments]]:
        parts = [given(z, *cell) for cell in cells]
        return npdf(z) * mp.fprod(part[0] for part in parts), parts

    low, high = mpf(-4000), mpf(4000)
    for _ in range(42):  # The log integrand is concave, so bisect on its slope.
        z = (low + high) / 2
        slope = -z + sum(c[0] * (given(z, *c)[1] - c[0] * z) / (1 - c[0] ** 2) for c in cells)
        low, high = (z, high) if slope > 0 else (low, z)
    finest = min(sqrt(1 - cell[0] ** 2) for cell in cells) / 4
    peak = at(z)[0]
    ends = []
    for side in (-1, 1):
        reach = finest
        while at(z + side * reach)[0] > peak * mpf("1e-18"):
            reach *= 2
        ends.append(z + side * reach)
    cuts = {ends[0] + (ends[1] - ends[0]) * k / 12 for k in range(13)}
    for loading, *limits in cells:
        sd = sqrt(1 - loading**2)
        if sd < (ends[1] - ends[0]) / 20:
            cuts |= {x / loading + k * sd for x in limits for k in (-8, -4, -2, 0, 2, 4, 8)}
    grid = sorted(cut for cut in cuts if ends[0] <= cut <= ends[1])
    nodes = [((b - a) / 2 * w, *at((a + b + (b - a) * x) / 2)) for a, b in pairwise(grid) for x, w in RULE]
    mass = sum(w * f for w, f, _ in nodes)
    size = range(len(cells))
    mean = [sum(w * f * p[i][1] for w, f, p in nodes) / mass for i in size]
    covariance = [
        sum(w * f * ((p[i][1] - mean[i]) * (p[j][1] - mean[j]) + (i == j) * p[i][2]) for w, f, p in nodes) / mass
        for i in size
        for j in range(i + 1)
    ]
    return [log(mass)], mean, covariance


def cases() -> Iterator[tuple[str, Sequence[float], Sequence[float], Sequence[float]]]:
    boxes: dict[str, tuple[list[float], list[float]]] = {
        "central": ([-0.5, 0.3, -1], [inf, 1.5, 0.7]),
        "hand-over": ([4.5, 4, -5], [inf, inf, inf]),
        "tail": ([3, 3, 2], [inf, inf, 4]),
        "far": ([40, 38, -1], [inf, 41, inf]),
        "very far": ([1000, 990, 5], [inf, inf, inf]),
        "narrow": ([1, -0.5, 0.25], [1.000001, inf, 0.261]),
    }
    for region, (lower, upper) in boxes.items():
        for loadings in ([0.6, 0.7], [0.95, -0.95], [0.99999995] * 2, [0.6, -0.7, 0.5], [0.97, 0.95, -0.9]):
            yield region, loadings, lower[: len(loadings)], upper[: len(loadings)]
    for loadings in ([0.99999995, -0.99999995], [0.99999995, -0.99999995, 0.5], [0.99999995, -0.9999, 0.99999]):
        for lower, upper in (([-0.5, -1, -2], [inf, 1.5, 0.7]), ([0.001, 0.002, -1], [inf, inf, inf])):
            yield "nearly singular", loadings, lower[: len(loadings)], upper[: len(loadings)]
    for size in (4, 8, 20):
        loadings = [0.7 if k % 3 else -0.5 for k in range(size)]
        yield "many", loadings, [k % 4 / 2 - 1 for k in range(size)], [inf if k % 2 else 1.5 for k in range(size)]
    yield "many far", [0.7, 0.8, -0.5, 0.6, 0.9], [40] * 5, [inf] * 5


print("region,loadings,lower,upper,logMass,mean,covariance")
for region, *columns in cases():
    columns += moments([tuple(map(mpf, cell)) for cell in zip(*columns, strict=True)])
    cells = (" ".join(repr(float(x)).replace("inf", "Infinity") for x in column) for column in columns)
    print(region, *cells, sep=",", flush=True)
