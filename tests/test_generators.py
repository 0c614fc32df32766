import numpy as np
import pytest

import gainnet_gui as gn
from gainnet_gui.generators import FAMILIES, generate
from tests.solvers import reference


@pytest.mark.parametrize(
    ("family", "options", "nodes", "arcs"),
    [
        ("transshipment", {"rows": 5, "columns": 10}, 52, 235),
        ("equipment-replacement", {"nodes": 10}, 10, 45),
        ("fully-dense", {"nodes": 10}, 10, 90),
        ("sparse", {"nodes": 50, "arcs": 250}, 50, 250),
        ("grid", {"rows": 3, "columns": 4}, 14, 23),
        ("random", {"nodes": 12, "probability": 1}, 12, 132),
    ],
)
def test_sizes_are_the_papers(family, options, nodes, arcs):
    network = generate(family, **options)
    assert (network.node_count, network.arc_count) == (nodes, arcs)
    assert (
        len({*zip(network.tail.tolist(), network.head.tolist(), strict=True)}) == arcs
        and (network.tail != network.head).all()
    )


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("seed", range(3))
def test_ranges_limits_and_a_path(family, seed):
    network = generate(family, seed, capacity=(5, 6), gain=(1.1, 1.2), resources=2, resource=(3, 4), limit_factor=2)
    drawn = network.capacity < np.inf
    for values, low, high in ((network.capacity, 5, 6), (network.gain, 1.1, 1.2), (network.resources["r2"], 3, 4)):
        assert low <= values[drawn].min() < values[drawn].max() <= high
    assert gn.solve(network, "widest").status == "optimal"
    if family != "fully-dense":
        least = min(network.resources["r1"][path].sum() for path in reference.paths(network))
        assert network.limits["r1"] == pytest.approx(2 * least)


@pytest.mark.parametrize(
    "options", [{"nodes": 1}, {"nodes": 2.5}, {"rows": 3}, {"gain": (0, 1)}, {"capacity": (2, 1)}, {"nodes": 10**7}]
)
def test_bad_options_are_refused(options):
    with pytest.raises(gn.InputError):
        generate("fully-dense", **options)
