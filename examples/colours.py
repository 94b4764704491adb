"""Carries the colours of one picture to another. Usage: python examples/colours.py [OUTPUT.png]

Each pixel is a point in the space of colours. The cheapest way to move the first picture's pixels onto the second's
gives each a new colour. The result has the shapes of the first, and just the colours of the second.
This needs matplotlib.
"""

import sys

import numpy as np
from numpy.typing import NDArray

import clusterflow

Picture = NDArray[np.uint8]


def landscape(sky: list[int], horizon: list[int], land: list[int], seed: int, side: int = 160) -> Picture:
    """Hills under a sky that fades, with a sun and some grain."""
    rng = np.random.default_rng(seed)
    down, across = np.mgrid[0 : 1 : side * 1j, 0 : 1 : side * 1j]
    picture = np.multiply.outer(1 - down, sky) + np.multiply.outer(down, horizon)
    glow = np.exp(-60 * ((across - rng.uniform(0.2, 0.8)) ** 2 + (down - 0.3) ** 2))
    picture += glow[..., None] * (255 - picture)
    for height, shade in [(0.55, 1.0), (0.7, 0.75), (0.85, 0.5)]:
        ridge = height + 0.06 * np.sin(rng.uniform(4, 9) * across + rng.uniform(0, 6))
        picture[down > ridge] = shade * np.array(land)
    return np.asarray((picture + rng.normal(0, 4, picture.shape)).clip(0, 255), np.uint8)


def recoloured(picture: Picture, palette: Picture) -> Picture:
    """The two have as many pixels."""
    own, wanted = picture.reshape(-1, 3), palette.reshape(-1, 3)
    _, partners = np.transpose(clusterflow.assignment(clusterflow.Points(own, wanted)).matching)
    return np.asarray(wanted[partners].reshape(picture.shape))


def main() -> None:
    from matplotlib.image import imsave

    noon = landscape([60, 130, 230], [200, 230, 255], [90, 170, 70], seed=1)
    dusk = landscape([50, 20, 90], [255, 130, 40], [90, 50, 70], seed=2)
    path = sys.argv[1] if sys.argv[1:] else "colours.png"
    imsave(path, np.hstack([noon, dusk, recoloured(noon, dusk)]))
    print(f"{path} has the picture, the one whose colours it takes, and the result")


if __name__ == "__main__":
    main()
