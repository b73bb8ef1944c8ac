"""Insertion moves: take one vertex out, and put it back at the best place within reach.

With v taken out, let P_i be the first i of the others. The step that v adds to P_i is

    fas              w(v → P_i) + w(the rest → v), which is the whole cost of place i
    ola, cutwidth    w(the rest → v) - w(v → P_i)
    pathwidth        [v has an in-neighbour in the rest] - the vertices of P_i that wait for v alone

and it changes only where v passes a vertex near it in the graph. For the last three, placing v at j gives the profile
c(P_0), ..., c(P_j), c(P_j + v), ..., c(P_(n-1) + v). `ola` scores its sum. The widths score the sum of
((c - floor) / scale)^8, which unlike the maximum sees progress on a plateau.

A move costs its reach and the arcs nearby. Weights are floats: this is only a heuristic.
"""

from typing import NamedTuple

import numpy as np

from vobench.core.graph import Adjacency
from vobench.kernels.bits import copy_into, next_random, random_below
from vobench.kernels.jit import helper, kernel

FAS, OLA, CUTWIDTH, PATHWIDTH = range(4)
OBJECTIVES = {"fas": FAS, "ola": OLA, "cutwidth": CUTWIDTH, "pathwidth": PATHWIDTH}
STEPS_PER_PLACE = 6
STEPS_PER_ARC = 8
STEPS_PER_MOVE = 90
SETTLED = 2e-3  # a descent ends when a sweep gains less than this share of the score, so sweeps do not grow with n

Shape = tuple[float, float]  # (floor, 1 / scale)


class Goal(NamedTuple):
    """The graph, and how an ordering of it is scored."""

    out: Adjacency
    into: Adjacency
    objective: int
    shape: Shape


class Layout(NamedTuple):
    """An ordering, with what `_measure` fills in for it."""

    order: np.ndarray
    marks: np.ndarray
    profile: np.ndarray


class Moves(NamedTuple):
    """How a place is drawn. A scan ends after `reach` places, or where places cost `margin` more than the best."""

    noise: np.ndarray
    temperature: float
    reach: int
    margin: float


class Limits(NamedTuple):
    """Where a descent stops."""

    reach: int
    restarts: int
    sweeps: int
    steps: int
    target: float


@helper
def _score(objective: int, cut: float, shape: Shape) -> float:
    height = max(0.0, cut - shape[0]) * shape[1]
    height *= height
    height *= height
    return cut if objective == OLA else height * height


@helper
def _measure(
    into: Adjacency, objective: int, shape: Shape, order: np.ndarray, marks: np.ndarray, profile: np.ndarray
) -> tuple[float, float]:
    """(the objective, the score). Fills the profile, and in `marks` each vertex's position and last in-neighbour."""
    start, tails, weights = into
    position = marks[0]
    closer = marks[1]
    backward = 0.0
    for i in range(len(order)):
        position[order[i]] = i
    profile[:] = 0
    for v in range(len(order)):
        last = position[v]
        for arc in range(start[v], start[v + 1]):
            tail = position[tails[arc]]
            last = max(last, tail)
            if objective != PATHWIDTH and tail > position[v]:
                backward += weights[arc]
                profile[position[v] + 1] += weights[arc]
                profile[tail + 1] -= weights[arc]
        closer[v] = order[last]
        if objective == PATHWIDTH:
            profile[position[v] + 1] += 1
            profile[last + 1] -= 1
    score = width = 0.0
    for i in range(1, len(profile)):
        profile[i] += profile[i - 1]
        score += _score(objective, profile[i], shape)
        width = max(width, profile[i])
    return (backward, backward) if objective == FAS else (score if objective == OLA else width, score)


@helper
def _sweep(goal: Goal, layout: Layout, moves: Moves, budget: int, seed: int) -> tuple[float, int]:
    """Reinsert each vertex once, or until the budget is spent. Returns (the gain in score, the steps)."""
    noise, temperature, reach, margin = moves
    order, marks, profile = layout
    out, into, objective, shape = goal
    out_start, heads, out_weights = out
    in_start, tails, in_weights = into
    n = len(order)
    mask = len(noise) - 1
    position = marks[0]
    closer = marks[1]
    drop = np.zeros(n)  # by position: how far v's step falls as it passes that vertex to the right
    rivals = np.empty(n + 1, np.int64)
    gained = 0.0
    spent = 0
    v = random_below(seed, n)
    for _ in range(n):
        v = v + 1 if v + 1 < n else 0
        seed = next_random(seed)
        here = position[v]
        draw = random_below(seed, len(noise))
        step = 0.0
        count = 0
        if objective == PATHWIDTH:
            # v and each out-neighbour stay open until both v and their last other in-neighbour, its rival, are placed.
            for arc in range(out_start[v] - 1, out_start[v + 1]):
                u = heads[arc] if arc >= out_start[v] else v
                last = position[closer[u]]
                if last == here:
                    last = position[u] if u != v else -1
                    for other in range(in_start[u], in_start[u + 1]):
                        last = max(last, position[tails[other]] if tails[other] != v else -1)
                rivals[count] = order[last] if last >= 0 else v
                count += 1
                drop[last if last >= 0 else here] += 1
                step -= last < here
            step += 1
        else:
            for arc in range(in_start[v], in_start[v + 1]):
                drop[position[tails[arc]]] += in_weights[arc]
                step += in_weights[arc] if position[tails[arc]] > here else 0.0
            for arc in range(out_start[v], out_start[v + 1]):
                drop[position[heads[arc]]] += -out_weights[arc] if objective == FAS else out_weights[arc]
                step -= out_weights[arc] if position[heads[arc]] < here else 0.0

        place = here
        least = -temperature * noise[(draw + here) & mask]
        best_change = 0.0
        for side in (-1, 1):
            change = 0.0
            current = step
            i = here
            end = min(n - 1, here + reach) if side > 0 else max(0, here - reach)
            while i != end and change < least + margin:
                i += side
                current -= side * drop[np.uint64(i)]
                if objective == FAS:
                    change = current - step
                else:
                    cut = profile[np.uint64(i + (side > 0))] - side * current
                    change += _score(objective, cut, shape) - _score(
                        objective, profile[np.uint64(i + (side < 0))], shape
                    )
                felt = change - temperature * noise[np.uint64((draw + i) & mask)]
                if felt < least:
                    place = i
                    least = felt
                    best_change = change
            spent += STEPS_PER_PLACE * abs(i - here)

        side = 1 if place > here else -1
        for i in range(here, place, side):
            other = np.uint64(i + side)
            step -= side * drop[other]
            profile[np.uint64(i + (side > 0))] = profile[np.uint64(i + side + (side > 0))] - side * step
            order[np.uint64(i)] = order[other]
            drop[other] = 0
            position[np.uint64(order[other])] = i
        order[place] = v
        position[v] = place
        drop[here] = 0
        for i in range(count):
            drop[position[rivals[i]]] = 0
            closer[heads[out_start[v] + i - 1] if i else v] = rivals[i] if position[rivals[i]] > place else v
        if objective != PATHWIDTH:
            for arc in range(in_start[v], in_start[v + 1]):
                drop[position[tails[arc]]] = 0
            for arc in range(out_start[v], out_start[v + 1]):
                drop[position[heads[arc]]] = 0
        gained -= best_change
        degree = in_start[v + 1] - in_start[v] + out_start[v + 1] - out_start[v]
        spent += STEPS_PER_MOVE + STEPS_PER_ARC * degree + STEPS_PER_PLACE * abs(place - here)
        if spent >= budget:
            break
    return gained, spent


@kernel
def anneal(goal: Goal, order: np.ndarray, best: np.ndarray, moves: Moves, steps: int, seed: int) -> int:
    """Sweep at this temperature until the steps are spent, and return those. `best` takes any narrower ordering met."""
    _, into, objective, shape = goal
    marks = np.empty((2, len(order)), np.int64)
    profile = np.empty(len(order) + 1)
    narrowest = _measure(into, objective, shape, best, marks, profile)[0]
    spent = 0
    _measure(into, objective, shape, order, marks, profile)
    while spent < steps:
        seed = next_random(seed ^ spent)
        spent += _sweep(goal, Layout(order, marks, profile), moves, steps, seed)[1]
        if profile.max() < narrowest:
            copy_into(best, order)
            narrowest = profile.max()
    return spent


@kernel
def descend(
    out: Adjacency, into: Adjacency, objective: int, best: np.ndarray, noise: np.ndarray, limits: Limits, seed: int
) -> tuple[int, int]:
    """Descend from `best` for at most `sweeps` sweeps; then, `restarts` times, shake the last good one and descend.

    Stops at a value of `target`, or when the steps are spent. Leaves the best ordering in `best`, and returns
    (the descents that ran to their end, the steps).
    """
    reach, restarts, sweeps, steps, target = limits
    n = len(best)
    spent = 0
    shape = (0.0, 1.0)
    order = np.empty(n, np.int64)
    kept = np.empty(n, np.int64)
    copy_into(order, best)
    copy_into(kept, best)
    marks = np.empty((2, n), np.int64)
    profile = np.empty(n + 1)
    best_value, best_score = _measure(into, objective, shape, order, marks, profile)
    kept_score = best_score
    for restart in range(restarts + 1):
        if best_value <= target:
            break
        seed = next_random(seed)
        for _ in range(2 + random_below(seed, 2 + min(n // 4, 12)) if restart else 0):
            here = random_below(next_random(seed), n)
            seed = next_random(next_random(seed))
            low = max(0, here - reach)
            place = low + random_below(seed, min(n, here + reach) - low)
            v = order[here]
            side = 1 if place > here else -1
            for i in range(here, place, side):
                order[i] = order[i + side]
            order[place] = v
        score = _measure(into, objective, shape, order, marks, profile)[1]
        settled = False
        for sweep in range(sweeps):
            # The least bit of temperature breaks ties at random, so that the search drifts on plateaus.
            seed = next_random(seed ^ sweep)
            temperature = 1e-13 * score
            left = steps - spent
            moves = Moves(noise, temperature, reach, np.inf)
            gain, cost = _sweep(Goal(out, into, objective, shape), Layout(order, marks, profile), moves, left, seed)
            spent += cost
            score -= gain
            settled = spent < steps and (gain <= SETTLED * score or sweep == sweeps - 1)
            if settled or spent >= steps:
                break
        value, score = _measure(into, objective, shape, order, marks, profile)
        if value < best_value or (value == best_value and score < best_score):
            copy_into(best, order)
            best_value = value
            best_score = score
        if not settled:
            return restart, spent
        if score <= kept_score * 1.002:  # a little worse is kept too, to leave a valley
            copy_into(kept, order)
            kept_score = score
        copy_into(order, kept)
    return restarts + 1, spent
