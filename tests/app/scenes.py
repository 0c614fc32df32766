"""What a scene or a canvas shows, by name."""


def lit(scene, legend):
    arcs = [arc for stroke in scene.strokes if stroke.legend == legend for arc in scene.links.arcs(stroke.links)]
    return set(map(scene.network.arc_name, arcs))


def ringed(scene, legend):
    nodes = [node for style in scene.node_styles if style.legend == legend for node in style.nodes]
    return set(map(scene.network.node_name, nodes))


def labels_on(canvas):
    """Each line of each label that found room."""
    canvas.grab()
    return {line for _, text, *_ in canvas.drawing.labeller.placed for line in text.splitlines()}
