"""The views: each turns the network, and the answer or a step of its trace, into a scene."""

from gainnet_gui.app.canvas.scene import Scene
from gainnet_gui.app.session import Result
from gainnet_gui.app.views.network import MOST_ARCS, network_scene, reduced
from gainnet_gui.app.views.residual import residual_scene
from gainnet_gui.app.views.solution import solution_scene
from gainnet_gui.app.views.step import step_scene
from gainnet_gui.app.views.tolerance import tolerance_scene
from gainnet_gui.network import Network

VIEWS = {
    "network": "The network as drawn",
    "solution": "The answer, or the step that playback is at",
    "residual": "What room is left, at the step that playback is at",
    "tolerance": "How far each capacity can change before another path is wider",
}


def scene_for(
    view: str, network: Network, result: Result | None, step: int | None = None, factors: bool = False
) -> Scene:
    """`result` must fit the network's numbering. `step` is None for the final answer."""
    if result is None or view == "network":
        return reduced(network_scene(network))
    # The numbers are those that were solved, and the positions today's.
    solved = result.network
    if any(getattr(solved, name) is not getattr(network, name) for name in ("x", "y", "bend")):
        solved = solved.replace(x=network.x, y=network.y, bend=network.bend)
    solution = result.solution
    if network.arc_count > MOST_ARCS and (view != "solution" or step is not None):
        scene = solution_scene(solved, solution)
        scene.caption = f"Past {MOST_ARCS:,} arcs, only the final answer is drawn."
    elif view == "residual":
        scene = residual_scene(solved, solution, step)
    elif view == "tolerance" and solution.tolerances:
        scene = tolerance_scene(solved, solution, step, factors)
    elif step is not None:
        scene = step_scene(solved, solution, step)
    else:
        scene = solution_scene(solved, solution)
    return reduced(scene)
