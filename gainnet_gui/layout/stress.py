"""Distances on the page that follow distances in arcs: pivot scaling, then stress majorization if it is small."""

import numpy as np

from gainnet_gui.layout.layered import layered
from gainnet_gui.layout.placing import amid_neighbours, apart
from gainnet_gui.layout.skeleton import Skeleton
from gainnet_gui.network import Array

_MOST_FOR_STRESS = 1500
_PIVOTS = 12


def stress(skeleton: Skeleton) -> Array:
    count = skeleton.count
    if count < 3:
        return np.array([[0.0, 0.0], [1.5, 0.0]])[:count]
    if (points := _around_hubs(skeleton)) is not None:
        return points
    if count > _MOST_FOR_STRESS:
        return _spread(_oriented(skeleton, _scaled(_distances(skeleton, _PIVOTS))))
    distance = _distances(skeleton, count).astype(np.float32)
    rng = np.random.default_rng(0)
    starts = [_scaled(distance[:: count // 50 + 1]) + rng.normal(0, 0.05, (count, 2))]
    starts += [rng.normal(0, 1, (count, 2)) for _ in range(6 if count <= 40 else 0)]
    results = sorted((_majorized(skeleton, distance, start) for start in starts), key=lambda result: result[0])
    drawings = [_roomy(_oriented(skeleton, points.astype(float))) for _, points in results]
    if count > 40 or len(skeleton.tail) > 300:
        return drawings[0]
    return min([*drawings, layered(skeleton)], key=lambda points: _flaws(skeleton, points))


def _around_hubs(skeleton: Skeleton) -> Array | None:
    """The rest laid out without the hubs, which then go amid their neighbours. None unless it holds together so."""
    hub = skeleton.hubs()
    if not hub.any():
        return None
    rest = skeleton.merged(np.where(hub, -1, (~hub).cumsum() - 1))
    body = rest.hops_from(int(np.diff(rest.start).argmax())) >= 0
    if body.sum() < skeleton.count / 2:
        return None
    placed = ~hub
    placed[placed] = body
    points = np.zeros((skeleton.count, 2))
    points[placed] = stress(rest.merged(np.where(body, body.cumsum() - 1, -1)))
    return _oriented(skeleton, apart(amid_neighbours(skeleton, points, placed)))


def _roomy(points: Array) -> Array:
    gaps = np.hypot(*(points[:, None] - points).T) + np.diag(np.full(len(points), np.inf))
    return points / np.clip(np.quantile(gaps.min(axis=1), 0.3), 0.05, 1.0) * (1.4, 1.0)


def _flaws(skeleton: Skeleton, points: Array) -> float:
    """Crossings, arcs that run through nodes, and ends that are not outermost."""
    at = points @ [1, 1j]
    tail, head = np.unique(np.column_stack([skeleton.tail, skeleton.head])[skeleton.tail < skeleton.head], axis=0).T
    span = (at[head] - at[tail])[:, None]
    local = (at - at[tail][:, None]) / span  # each node, in each arc's own frame
    straddles = local.imag[:, tail] * local.imag[:, head] < -1e-9
    through = (np.abs(local.imag * np.abs(span)) < 0.2) & (local.real > 0.01) & (local.real < 0.99)
    x = points[:, 0]
    inside = (
        0
        if skeleton.source is None or skeleton.sink is None
        else (x < x[skeleton.source]).any() + 0 + (x > x[skeleton.sink]).any()
    )
    return float((straddles & straddles.T).sum() / 2 + through.sum() + 0.4 * inside)


def _distances(skeleton: Skeleton, pivots: int) -> Array:
    """One row a pivot: every node in order, or a few that are far apart. Other components count as far away."""
    rows, nearest = [], np.full(skeleton.count, np.inf)
    for number in range(pivots):
        skeleton.progress(0.5 * number / pivots)
        rows.append(skeleton.hops_from(number if pivots == skeleton.count else int(nearest.argmax())))
        nearest = np.where(rows[-1] >= 0, np.minimum(nearest, rows[-1]), np.minimum(nearest, 3))
    hops = np.array(rows, float)
    return np.where(hops < 0, max(hops.max() * 0.7, 1) + 1, hops)


def _scaled(distance: Array) -> Array:
    squares = distance**2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1, keepdims=True) + squares.mean()
    points = centred.T @ np.linalg.eigh(centred @ centred.T)[1][:, :-3:-1]
    return points * distance.max() / max(np.ptp(points), 1e-9)


def _majorized(skeleton: Skeleton, distance: Array, start: Array) -> tuple[float, Array]:
    points = start.astype(np.float32)
    weight = np.divide(1, distance**2, out=np.zeros_like(distance), where=distance > 0)
    pull, total = weight * distance, weight.sum(axis=1, keepdims=True)
    rounds = 200 if len(points) <= 400 else 80
    for done in range(rounds):
        skeleton.progress(0.5 + 0.5 * done / rounds)
        x, y = points.T
        apart = np.sqrt((x[:, None] - x) ** 2 + (y[:, None] - y) ** 2 + 1e-9)
        push = pull / apart
        points = 0.1 * points + 0.9 * ((weight - push) @ points + push.sum(axis=1, keepdims=True) * points) / total
    return float((weight * (apart - distance) ** 2).sum()), points


def _oriented(skeleton: Skeleton, points: Array) -> Array:
    """Turned to lie wide, with the source to the left of the sink."""
    points = points - points.mean(axis=0)
    along = np.linalg.eigh(points.T @ points)[1][:, 1]
    if skeleton.source is not None and skeleton.sink is not None and skeleton.source != skeleton.sink:
        ends = points[skeleton.sink] - points[skeleton.source]
        along = ends / (np.hypot(*ends) or 1) if len(points) <= 40 else along * (1 if along @ ends >= 0 else -1)
    return points @ np.array([[along[0], -along[1]], [along[1], along[0]]])


def _spread(points: Array) -> Array:
    """One node to each cell of a grid, keeping left and right, above and below."""
    rows = max(1, int(np.sqrt(len(points) / 1.6)))
    column = np.empty(len(points))
    column[np.argsort(points[:, 0])] = np.arange(len(points)) // rows
    row = np.empty(len(points))
    row[np.lexsort((points[:, 1], column))] = np.arange(len(points)) % rows
    return np.column_stack([column, row]) + np.random.default_rng(0).uniform(-0.2, 0.2, points.shape)
