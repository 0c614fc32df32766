"""`flow` where every gain is 1, by Dinic's blocking flows (1970). O(n²m), and far less on real networks.

Each phase measures every node's distance to the sink in the residual network, and fills all the shortest paths.
"""

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.compiled import kernel
from gainnet_gui.solvers.job import Job
from gainnet_gui.solvers.problems.flows.moves_story import BLOCKING, START
from gainnet_gui.solvers.problems.flows.outcomes import flow_answer, unlimited_flow
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.events import put, say, stopping, wipe
from gainnet_gui.solvers.solution import Solution

MEASURE, CHOOSE, LIMIT, SEND, FINISH = range(5)


def run(job: Job) -> Solution:
    if unbounded := unlimited_flow(job):
        return unbounded
    network = job.network
    if "paired" not in network.derived:
        network.derived["paired"] = _paired(
            network.node_count, network.tail, network.head, network.two_way, network.capacity
        )
    start, head, mate, dart, capacity = network.derived["paired"]
    job.put(t.SCALAR, t.VALUE, 0.0)
    job.say(START)
    job.tell(BLOCKING)
    darts, amounts, feeding, finished = _block(
        start, head, mate, dart, capacity, job.closed, job.source, job.sink, job.tape
    )
    job.put(t.FLOW, darts, amounts)
    solution = flow_answer(job, darts, amounts, feeding if finished else None)
    solution.proof.draw = 1 - feeding  # every maximum flow draws just what it delivers
    return solution


@kernel
def _paired(
    count: int, tail: Array, head: Array, two_way: Array, capacity: Array
) -> tuple[Array, Array, Array, Array, Array]:
    """Two slots a dart, each the other's `mate`: one for more flow, and one, of capacity 0, for less."""
    start = np.zeros(count + 2, np.int64)
    for arc in range(len(tail)):
        if capacity[arc] > 0 and tail[arc] != head[arc]:
            start[tail[arc] + 2] += 1 + two_way[arc]
            start[head[arc] + 2] += 1 + two_way[arc]
    for node in range(count):
        start[node + 2] += start[node + 1]
    size = start[-1]
    heads, mate, dart, room = (
        np.empty(size, np.int32),
        np.empty(size, np.int32),
        np.empty(size, np.int32),
        np.zeros(size),
    )
    for arc in range(len(tail)):
        if capacity[arc] > 0 and tail[arc] != head[arc]:
            i, j = tail[arc], head[arc]
            for back in range(1 + two_way[arc]):
                more, less = start[i + 1], start[j + 1]
                start[i + 1], start[j + 1] = more + 1, less + 1
                heads[more], mate[more], dart[more], room[more] = j, less, 2 * arc + back, capacity[arc]
                heads[less], mate[less], dart[less] = i, more, 2 * arc + 1 - back
                i, j = j, i
    return start[:-1], heads, mate, dart, room


@kernel
def _block(
    start: Array,
    head: Array,
    mate: Array,
    dart: Array,
    capacity: Array,
    closed: Array,
    source: int,
    sink: int,
    tape: Array,
) -> tuple[Array, Array, Array, bool]:
    """The darts with flow and their amounts, 1 for each node that can still reach the sink, and whether it finished."""
    count = len(closed)
    room, distance, current = capacity.copy(), np.empty(count, np.int32), np.empty(count, np.int64)
    queue, path = np.empty(count, np.int32), np.empty(count, np.int64)
    value, finished, recording = 0.0, False, tape[t.LEVEL] >= t.PHASE
    while not finished and not stopping(tape):
        for node in range(count):
            distance[node] = -2 if closed[node] else -1
        queue[0], distance[sink], first, last = sink, 0, 0, 1
        while first < last and distance[source] < 0:
            node = queue[first]
            first += 1
            for slot in range(start[node], start[node + 1]):
                other = head[slot]
                if distance[other] == -1 and room[mate[slot]] > 0:
                    distance[other], current[other], queue[last] = distance[node] + 1, start[other], other
                    last += 1
        finished = distance[source] < 0
        if recording:
            wipe(tape, t.LABEL)
            wipe(tape, t.ROUTE)
            wipe(tape, t.CHANGE)
            for node in queue[:last]:
                put(tape, t.LABEL, node, distance[node])
            say(tape, FINISH if finished else MEASURE, distance[source], -1, value, 0.0, 0.0)
        node, depth = source, 0
        while not finished and distance[source] > 0:
            if node == sink:
                amount, narrowest = np.inf, 0
                for at in range(depth):
                    if room[path[at]] < amount:
                        amount, narrowest = room[path[at]], path[at]
                for at in range(depth):
                    room[path[at]] -= amount
                    room[mate[path[at]]] += amount
                value += amount
                if recording:
                    _record(path[:depth], narrowest, mate, dart, capacity, room, amount, value, tape)
                if stopping(tape):
                    break
                node, depth = source, 0
                continue
            slot, wanted = current[node], distance[node] - 1
            while slot < start[node + 1] and not (distance[head[slot]] == wanted and room[slot] > 0):
                slot += 1
            current[node] = slot
            if slot < start[node + 1]:
                path[depth], node = slot, head[slot]
                depth += 1
            else:
                distance[node], depth = -1, max(depth - 1, 0)  # a dead end
                node = head[path[depth - 1]] if depth else source
    darts, amounts, used = np.empty(len(room) // 2, np.int64), np.empty(len(room) // 2), 0
    for slot in range(len(room)):
        if capacity[slot] == 0 and room[slot] > 0:
            darts[used], amounts[used] = dart[mate[slot]], min(room[slot], capacity[mate[slot]])
            used += 1
    feeding = np.zeros(count)
    for node in range(count):
        feeding[node] = finished and distance[node] >= 0
    return darts[:used], amounts[:used], feeding, finished


@kernel
def _record(
    path: Array,
    narrowest: int,
    mate: Array,
    dart: Array,
    capacity: Array,
    room: Array,
    amount: float,
    value: float,
    tape: Array,
) -> None:
    blocking = dart[narrowest if capacity[narrowest] > 0 else mate[narrowest]]
    wipe(tape, t.ROUTE)
    wipe(tape, t.CHANGE)
    for at, slot in enumerate(path):
        put(tape, t.ROUTE, at, dart[slot])
        put(tape, t.CHANGE, dart[slot if capacity[slot] > 0 else mate[slot]], 1.0 if capacity[slot] > 0 else -1.0)
    put(tape, t.PIVOT, t.BLOCKING, blocking)
    put(tape, t.PIVOT, t.AMOUNT, amount)
    if tape[t.LEVEL] >= t.DETAIL:
        say(tape, CHOOSE, -1, -1, 0.0, 0.0, 0.0)
        say(tape, LIMIT, -1, blocking, 0.0, 0.0, 0.0)
    for slot in path:
        more = slot if capacity[slot] > 0 else mate[slot]
        put(tape, t.FLOW, dart[more], room[mate[more]])
    put(tape, t.SCALAR, t.VALUE, value)
    say(tape, SEND, -1, blocking, 0.0, amount, 0.0)
