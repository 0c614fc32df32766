"""The layout of the tape: the one array through which a running kernel and the rest of the program talk.

After the header, writes to the algorithm's visible state grow from the front and steps grow from the back.
"""

import numpy as np

from gainnet_gui.network import Array

# Header cells.
STOP, PROGRESS, TURNS, LEVEL, SCRIPT, FRONT, BACK, FULL = range(8)
HEADER = 8

WRITE_SIZE = 3  # field, index, value
STEP_SIZE = 7  # kind, a, b, x, y, z, the front at that moment
RECORDING_SIZE = 24_000_000  # room for a million steps of five writes each

# An event is recorded when the tape's level is at least the event's.
OFF, PHASE, DETAIL, NEVER = range(4)

# Fields of the visible state, by what indexes them.
LABEL, PRED, NODE_MARK, TICKET, GROUP, ARTIFICIAL = range(6)  # node
ARC_MARK, LOW, HIGH = range(6, 9)  # arc
FLOW = 9  # dart
ROUTE, CYCLE, BEST = range(10, 13)  # position; the value is a dart
SCALAR = 13  # one of the next three
VALUE, BOUND, THRESHOLD = range(3)
SUPPLIED, DELIVERED = range(14, 16)  # node
CHANGE, ROOM = range(16, 18)  # channel: in a pivot, its signed change for each unit moved, and its room that way
PIVOT = 18  # one of the next four
ENTERING, BLOCKING, AMOUNT, SHORTFALL = range(4)  # two channels, the amount moved, and what is still short
GAIN_LOW, GAIN_HIGH = range(19, 21)  # arc
NEED = 21  # node: a second label, found from the sink
FIELD_COUNT = 22
WIPE = -1  # as an index: the field returns to its default

QUEUED, SETTLED, SOURCE_SIDE, SINK_SIDE = range(1, 5)  # node marks
ROOT_BY_SUPPLY, ROOT_BY_DELIVERY = range(5, 7)  # likewise, in the tree of a plan
PLAIN, REMOVED, KEPT, MERGED, CUT = range(5)  # arc marks


def new_tape(level: int) -> Array:
    tape = np.empty(RECORDING_SIZE if level else HEADER)
    tape[:HEADER] = 0
    tape[[LEVEL, FRONT, BACK]] = level, HEADER, len(tape)
    return tape
