#!/usr/bin/env python3
"""Fits the short polynomials of FloatCoefficients.java and prints them with their largest weighted error.

Each fit is least squares, reweighted toward the minimax fit (Lawson 1961) and, for a ratio, by the last denominator
(Sanathanan and Koerner 1963). Coefficients are rounded to floats one at a time, from the lowest power, and the rest are
fitted again to make up for it. Needs NumPy and SciPy.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from scipy import special

Array = NDArray[np.float64]
Function = Callable[[Array], Array]

FAR = 4.0
TAIL_LIMIT = 7.5


def fit(name: str, f: Function, weight: Function, low: float, high: float, top: int, bottom: int = 0) -> None:
    x = low + (high - low) * (1 - np.cos(np.pi * (np.arange(2000) + 0.5) / 2000)) / 2
    y = f(x)
    powers = list(range(top + 1)) + list(range(1, bottom + 1))
    design = np.column_stack([x**k if i <= top else -y * x**k for i, k in enumerate(powers)])
    free = sorted(range(len(powers)), key=lambda i: powers[i])
    c = np.zeros(len(powers))
    denominator = np.ones_like(x)
    while free:
        c[free] = 0
        rest = y - design @ c
        lawson = np.ones_like(x)
        for _ in range(200):
            w = np.sqrt(lawson) * weight(x) / denominator
            scale = np.linalg.norm(design[:, free] * w[:, None], axis=0)
            c[free] = np.linalg.lstsq(design[:, free] * w[:, None] / scale, rest * w, rcond=None)[0] / scale
            denominator = np.polyval(np.r_[1, c[top + 1 :]][::-1], x)
            error = np.abs(np.polyval(c[top::-1], x) / denominator - y) * weight(x)
            lawson = lawson * np.sqrt(error) / np.max(lawson * np.sqrt(error)) + 1e-12
        rounded = free.pop(0)
        c[rounded] = np.float32(c[rounded])
    print(f"// error {error.max():.2g}")
    parts = {"_NUMERATOR": c[top::-1], "_DENOMINATOR": np.r_[1, c[top + 1 :]][::-1]} if bottom else {"": c[::-1]}
    for suffix, values in parts.items():
        print(f"static final float[] {name}{suffix} = {{{', '.join(str(np.float32(v)) + 'f' for v in values)}}};")


def log2_tail(t: Array) -> Array:
    return np.asarray(special.log_ndtr(-t) / np.log(2))


def tail_weight(t: Array) -> Array:
    """An error moves a draw by Mills's ratio times itself. Past FAR a tail matters only beside that at FAR."""
    mills = special.erfcx(t / np.sqrt(2)) * np.sqrt(np.pi / 2)
    return np.asarray(np.log(2) * np.maximum(mills * np.minimum(1, 10 * special.ndtr(-t) / special.ndtr(-FAR)), 1e-5))


def quantile_factor(w: Array) -> Array:
    """x / (2p - 1), where p is the normal CDF at x and w = -log2(4p(1 - p))."""
    centred = np.sqrt(-np.expm1(-w * np.log(2)))
    return np.asarray(-special.ndtri(0.5 * np.exp2(-w) / (1 + centred)) / centred)


if __name__ == "__main__":
    fit("LOG2_TAIL", log2_tail, tail_weight, 0, TAIL_LIMIT, 10)
    fit("EXP2", np.exp2, lambda r: np.exp2(-r), -0.5, 0.5, 5)
    fit("LOG2", lambda f: np.log1p(f) / f / np.log(2), np.abs, np.sqrt(0.5) - 1, np.sqrt(2) - 1, 6)
    fit("QUANTILE", quantile_factor, lambda w: 1 / quantile_factor(w), 0, 37.5, 6, 5)
