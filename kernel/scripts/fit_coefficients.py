#!/usr/bin/env python3
"""Fits the polynomials of Coefficients.java and prints them with their largest relative error. Needs mpmath.

Each fit is least squares on Chebyshev nodes, reweighted by the last denominator (Sanathanan and Koerner 1963), which
comes close to the minimax fit. The error is measured after rounding the coefficients to doubles.
"""

from collections.abc import Callable

import mpmath as mp

mp.mp.dps = 80
Function = Callable[[mp.mpf], mp.mpf]


def nodes(low: float, high: float, count: int, power: int) -> list[mp.mpf]:
    """Chebyshev nodes; a power above 1 crowds them toward the low end, where these functions bend."""
    return [low + (high - low) * ((1 - mp.cospi((i + mp.mpf(0.5)) / count)) / 2) ** power for i in range(count)]


def fit(name: str, f: Function, low: float, high: float, top: int, bottom: int, power: int = 1) -> None:
    xs = nodes(low, high, 120, power)
    ys = [f(x) for x in xs]
    denominator = [mp.mpf(1)]
    for _ in range(6 if bottom else 1):
        weights = [1 / (y * mp.polyval(denominator, x)) for x, y in zip(xs, ys, strict=True)]
        design = mp.matrix(
            [
                [w * x**k for k in range(top, -1, -1)] + [-w * y * x**k for k in range(bottom, 0, -1)]
                for x, y, w in zip(xs, ys, weights, strict=True)
            ]
        )
        solution = list(mp.qr_solve(design, mp.matrix([w * y for y, w in zip(ys, weights, strict=True)]))[0])
        numerator, denominator = solution[: top + 1], solution[top + 1 :] + [mp.mpf(1)]
    numerator, denominator = [float(c) for c in numerator], [float(c) for c in denominator]
    error = max(
        abs(mp.polyval(numerator, x) / mp.polyval(denominator, x) / f(x) - 1) for x in nodes(low, high, 500, power)
    )
    print(f"// relative error {mp.nstr(error, 2)}")
    if bottom:
        numerator = [0.0] * (bottom - top) + numerator
    for suffix, values in (("_NUMERATOR", numerator), ("_DENOMINATOR", denominator)) if bottom else (("", numerator),):
        print(f"static final double[] {name}{suffix} = {{{', '.join(map(repr, values))}}};")


def mills(t: mp.mpf) -> mp.mpf:
    return mp.ncdf(-t) / mp.npdf(t)


def quantile_factor(w: mp.mpf) -> mp.mpf:
    """x / (2p - 1), where p is the normal CDF at x and w = -log(4p(1 - p))."""
    centred = mp.sqrt(-mp.expm1(-w))
    return mp.sqrt(2) * mp.erfinv(centred) / centred


def atanh_remainder(z: mp.mpf) -> mp.mpf:
    """(2 atanh(s) - 2s) / s^3, where z = s^2."""
    s = mp.sqrt(z)
    return 2 * (mp.atanh(s) - s) / s**3


if __name__ == "__main__":
    fit("EXP", mp.exp, -0.3466, 0.3466, 11, 0)
    fit("LOG", atanh_remainder, 0, 0.02944, 6, 0)
    fit("MILLS", mills, 0, 40, 9, 10, power=2)
    fit("QUANTILE", quantile_factor, 0, 30, 13, 13, power=2)
