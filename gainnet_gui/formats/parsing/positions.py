"""From map coordinates, where y grows northwards, to the model's, where it grows downwards."""

import numpy as np

from gainnet_gui.network import Array


def north_up(x: Array, y: Array) -> tuple[Array, Array]:
    return x, 0.0 - y


def projected(longitude: Array, latitude: Array) -> tuple[Array, Array]:
    """A map in degrees of latitude, true to shape at its middle."""
    around = longitude % 360
    if np.ptp(around) < np.ptp(longitude) - 180:  # it straddles the date line
        longitude = around
    return north_up(longitude * np.cos(np.radians((latitude.min() + latitude.max()) / 2)), latitude)


def look_like_degrees(x: Array, y: Array) -> bool:
    """For a file that does not say. A drawing starts near its origin or uses whole numbers; a region does neither."""
    if not len(x) or np.abs(x).max() > 180 or np.abs(y).max() > 90 or not ((x % 1).any() or (y % 1).any()):
        return False
    return bool(max(np.abs(x).min(), np.abs(y).min()) > max(np.ptp(x), np.ptp(y)))
