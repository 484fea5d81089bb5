#!/usr/bin/env python3
"""Writes the high-precision values that the kernel's tests read. Needs mpmath.

Usage: reference_values.py FOLDER [CASES_PER_REGION]

The tests' own files are in kernel/src/test/resources/io/ogive/kernel, with the default count. Every answer comes from
the textbook formula in 130 digits, at the exact value of the double that is printed beside it.
"""

import math
import random
import sys
from collections.abc import Callable, Iterable
from pathlib import Path

import mpmath as mp

mp.mp.dps = 130
INF = math.inf
rng = random.Random(1991)


def above(x: mp.mpf) -> mp.mpf:
    return mp.erfc(x / mp.sqrt(2)) / 2


def density(x: mp.mpf) -> mp.mpf:
    return mp.mpf(0) if mp.isinf(x) else mp.npdf(x)


def point_with_tails(lower: mp.mpf, upper: mp.mpf) -> mp.mpf:
    """Newton's method on the log of the smaller tail, which is concave, from a start beyond the root."""
    if lower < upper:
        return -point_with_tails(upper, lower)
    if upper == 0:
        return mp.inf
    x = mp.sqrt(-2 * mp.log(upper))
    while True:
        tail = above(x)
        step = mp.log(tail / upper) * tail / density(x)
        x += step
        if abs(step) < 1e-45:
            return x


def truncated(mean: float, sd: float, lower: float, upper: float, p: float) -> list[mp.mpf]:
    a, b = (mp.mpf(lower) - mean) / sd, (mp.mpf(upper) - mean) / sd
    mass = above(a) - above(b) if a > -b else above(-b) - above(-a)
    first = (density(a) - density(b)) / mass
    second = 1 + sum(sign * x * density(x) for sign, x in ((1, a), (-1, b)) if not mp.isinf(x)) / mass
    z = point_with_tails(above(-a) + p * mass, above(b) + (1 - mp.mpf(p)) * mass)
    quantile = lower if p == 0 else upper if p == 1 else mean + sd * z
    return [mp.log(mass), mean + sd * first, (second - first**2) * sd * sd, quantile]


def decades(low: float, high: float) -> float:
    return 10 ** rng.uniform(low, high)


def near(x: float) -> float:
    return x * (1 + rng.choice([-1, 1]) * decades(-16, -2))


def span(a: float, width: float) -> tuple[float, float]:
    return a, a + width


def series_edge() -> tuple[float, float]:
    """Width times the far end is close to 2, where the scalar path changes from a series to tails."""
    b = decades(0.9, 5)
    return b - near(2) / b, b


def far_pair() -> tuple[float, float]:
    a = decades(0.9, 6)
    return span(a, decades(-2, 3) / a)


RANGES: dict[str, Callable[[], tuple[float, float]]] = {
    "open": lambda: (-INF, INF) if rng.random() < 0.2 else (-decades(0, 8), rng.choice([INF, decades(0, 8)])),
    "one-sided centre": lambda: (rng.uniform(-8, 8), INF),
    "one-sided far": lambda: (decades(0.9, 8), INF),
    "two-sided centre": lambda: span(rng.uniform(-8, 8), decades(-0.9, 1.2)),
    "two-sided far": far_pair,
    "narrow": lambda: span(rng.uniform(-10, 10), decades(-12, -0.9)),
    "narrow about zero": lambda: (-decades(-12, -1), decades(-12, -1)),
    "narrow and far": lambda: span(decades(1, 8), decades(-12, -3)),
    "edge of far": lambda: span(near(rng.choice([4, 8, 8, 40])), rng.choice([INF, near(0.125), decades(-1, 1)])),
    "edge of narrow": lambda: span(rng.uniform(-8, 8), near(0.125)),
    "edge of series": series_edge,
    "edge of underflow": lambda: (rng.choice([-rng.uniform(36, 41), rng.uniform(-3, 12)]), rng.uniform(36, 41)),
}


def probability() -> float:
    small = rng.choice([0.0, 1e-300, decades(-300, -16), near(2.5e-14), decades(-16, -1), decades(-16, -1)])
    return rng.choice([small, small, 1 - small, rng.random(), rng.random()])


def truncated_case(region: str) -> list[float]:
    a, b = RANGES[region]()
    if rng.random() < 0.5:
        a, b = -b, -a
    sd = rng.choice([1.0, decades(-6, 6)])
    # The second choice puts a limit at zero, where the answer's own rounding hides no error.
    limit = min(a, b, key=abs)
    mean = rng.choice([0.0, -sd * limit if math.isfinite(limit) else 0.0, sd * rng.gauss(0, 100)])
    lower = mean + sd * a
    upper = mean + sd * b
    if upper <= lower:
        upper = lower + max(math.ulp(lower), sd * decades(-12, -9))
    return [mean, sd, lower, upper, probability()]


POINTS: dict[str, Callable[[], float]] = {
    "near zero": lambda: decades(-20, 0),
    "centre": lambda: rng.uniform(0, 8),
    "tail": lambda: rng.uniform(8, 37),
    "underflow": lambda: rng.uniform(37, 41),
    "edges": lambda: near(rng.choice([4, 8, 37.5, 40])),
    "far": lambda: decades(1.6, 9),
}

PROBABILITIES: dict[str, Callable[[], float]] = {
    "near a half": lambda: near(0.5),
    "centre": rng.random,
    "lower tail": lambda: decades(-14, -1),
    "upper tail": lambda: 1 - decades(-15.9, -1),
    "edge of the fit": lambda: near(2.5e-14),
    "far": lambda: decades(-323, -14),
}


def normal_case(region: str) -> list[mp.mpf]:
    x = mp.mpf(rng.choice([-1, 1]) * POINTS[region]())
    cdf = above(-x)
    return [x, cdf, mp.log(cdf) if x < 0 else mp.log1p(-above(x)), density(x) / cdf]


def quantile_case(region: str) -> list[mp.mpf]:
    p = mp.mpf(PROBABILITIES[region]())
    return [p, point_with_tails(p, 1 - p) if p != 0.5 else mp.mpf(0)]


def write(path: Path, header: str, regions: Iterable[str], case: Callable[[str], list[mp.mpf]], count: int) -> None:
    lines = ["region," + header]
    for region in regions:
        for _ in range(count):
            lines.append(",".join([region] + [repr(float(v)).replace("inf", "Infinity") for v in case(region)]))
    path.write_text("\n".join(lines) + "\n")


def main() -> None:
    folder = Path(sys.argv[1])
    count = int(sys.argv[2]) if len(sys.argv) > 2 else 60
    write(folder / "normal.csv", "x,cdf,log_cdf,inverse_mills", POINTS, normal_case, count)
    write(folder / "quantile.csv", "p,quantile", PROBABILITIES, quantile_case, count)
    header = "mean,sd,lower,upper,p,log_mass,truncated_mean,variance,quantile"
    write(folder / "truncated.csv", header, RANGES, lambda r: (c := truncated_case(r)) + truncated(*c), count)


if __name__ == "__main__":
    main()
