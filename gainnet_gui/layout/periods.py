"""A network that repeats over time, with ids such as SR_SHA.1921-10-31: the same drawing once for each period."""

import re

import numpy as np

from gainnet_gui.layout.placing import amid_neighbours, apart
from gainnet_gui.layout.skeleton import Skeleton
from gainnet_gui.layout.stress import stress
from gainnet_gui.network import Array

_DATED = re.compile(r"(.+)[.@_ ](\d{4}-\d\d(?:-\d\d)?)")
_LEAST_SITES = 20  # a smaller network is clear enough when drawn as a whole
_USUAL_LENGTH = 2.2  # of an arc within a period, where neighbouring places are 1 apart
_GAP = 1.08  # from one period to the next, as a share of a period's drawing


def by_period(skeleton: Skeleton) -> Array | None:
    """None unless nearly every id is a site and a date, and the periods share their sites."""
    sample = skeleton.ids[:: len(skeleton.ids) // 200 + 1]
    if sum(bool(_DATED.fullmatch(node_id)) for node_id in sample) <= 0.8 * len(sample):
        return None
    matches = [_DATED.fullmatch(node_id) for node_id in skeleton.ids.tolist()]
    dated = np.array([bool(match) for match in matches])
    (sites, site), (dates, period) = (
        np.unique(np.array([match[part] for match in matches if match], object), return_inverse=True) for part in (1, 2)
    )
    if len(sites) < _LEAST_SITES or len(dates) < 2 or len(site) < 0.6 * len(sites) * len(dates):
        return None
    group = np.full(skeleton.count, -1)
    group[dated] = site
    drawing = _compact(skeleton.merged(group))
    size = np.ptp(drawing, axis=0) * _GAP + 2
    points = np.zeros((skeleton.count, 2))
    points[dated] = drawing[site] + _tiles(len(dates), size)[period] * size
    if not dated.all():
        points[~dated] = _beside(skeleton, points, dated, 0.15 * size.min() + 3)[~dated]
    return points


def _compact(sites: Skeleton) -> Array:
    points = stress(sites)
    usual = np.median(np.hypot(*(points[sites.tail] - points[sites.head]).T)) if len(sites.tail) else 0.0
    return apart(points * _USUAL_LENGTH / max(usual, _USUAL_LENGTH))


def _beside(skeleton: Skeleton, points: Array, dated: Array, margin: float) -> Array:
    """Nodes of no period go outside: the source to the left, the sink to the right, others above or below."""
    low, high = points[dated].min(axis=0) - margin, points[dated].max(axis=0) + margin
    middle = (low[1] + high[1]) / 2
    points = amid_neighbours(skeleton, points, dated)
    points[:, 1] = np.where(points[:, 1] <= middle, low[1], high[1])
    for end, side in ((skeleton.source, low), (skeleton.sink, high)):
        if end is not None:
            points[end] = side[0], middle
    points[~dated] = apart(points[~dated] / 2) * 2
    return points


def _tiles(count: int, size: Array) -> Array:
    """Column and row of each period, to and fro, so that the next period is always a neighbour."""
    width = int(np.clip(round(np.sqrt(1.6 * count * size[1] / size[0])), 1, count))
    row, column = np.divmod(np.arange(count), width)
    return np.column_stack([np.where(row % 2, width - 1 - column, column), row])
