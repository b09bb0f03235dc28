#!/usr/bin/python3
"""What a prior costs on one thread: `closed` against a NumPy quadrature, and a Monte Carlo draw."""
import numpy as np
from harness import import_package, own_cpu_seconds, simulated_columns, take_turns

gaiaprop = import_package()
ROUNDS, STARS, FEW = 9, 50_000, 500


def quadratures(parallaxes, errors, length=1350.0, alpha=1.2, beta=1.8):
    """The distance's mean and variance per star, each on 4,001 points in ln r."""
    for parallax, error in zip(parallaxes, errors):
        x = np.linspace(0, 12, 4001)
        r = np.exp(x)
        density = (beta + 1) * x - np.exp(alpha * (x - np.log(length)))
        density -= ((parallax - 1000 / r) / error) ** 2 / 2
        weight = np.exp(np.maximum(density - density.max(), -700))
        weight /= weight.sum()
        weight @ (r - weight @ r) ** 2


def per_star(stars, count, method, prior):
    some = {name: values[:count] for name, values in stars.items()}
    return own_cpu_seconds(gaiaprop.propagate, some, method, prior=prior, threads=1) / count


def main():
    good = simulated_columns(STARS)
    rng = np.random.default_rng(1)
    error = good["parallax"] * 10 ** rng.uniform(-1, 1, STARS)
    poor = good | {"parallax": rng.normal(good["parallax"], error), "parallax_error": error}
    for name, stars in ("fractions below 0.2", good), ("fractions of 0.1 to 10", poor):
        few = stars["parallax"][:FEW], stars["parallax_error"][:FEW]
        times = take_turns(
            {
                "numpy": lambda: own_cpu_seconds(quadratures, *few) / FEW,
                "closed": lambda: per_star(stars, STARS, "closed", "galaxy"),
                "mc5": lambda: per_star(good, 300, "mc5", "none"),
                "prior": lambda: per_star(stars, 300, "mc5", "galaxy"),
            },
            ROUNDS,
        )
        print(
            f"{name}: closed {np.median(times['closed']) * 1e6:.2f} us per star, quadrature "
            f"{np.median(times['numpy']) * 1e6:.0f} us: "
            f"{np.median(times['numpy'] / times['closed']):.1f} times as fast; a draw of mc5 costs "
            f"{np.median(times['prior'] / times['mc5']):.2f} times the usual"
        )


if __name__ == "__main__":
    main()
