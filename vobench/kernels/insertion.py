"""Local search by insertion moves: take one vertex out, and put it back at the best place.

With v taken out, let P_i be the first i of the others. One sweep gives, for every i, the step that v adds to P_i:

    fas              w(v → P_i) + w(the rest → v), which is the whole cost of place i
    ola, cutwidth    w(the rest → v) - w(v → P_i)
    pathwidth        [v has an in-neighbour in the rest] - the vertices of P_i that wait for v alone

For the last three, placing v at j gives the profile c(P_0), ..., c(P_j), c(P_j + v), ..., c(P_(n-1) + v). `ola` scores
its sum. The widths score its sum of 8th powers, which unlike the maximum sees progress on a plateau.

A move costs O(n) and the arcs nearby. Arcs are in compressed rows, and weights are floats: this is only a heuristic.
"""

import numpy as np

from vobench.kernels.jit import helper, kernel

FAS, OLA, CUTWIDTH, PATHWIDTH = range(4)
OBJECTIVES = {"fas": FAS, "ola": OLA, "cutwidth": CUTWIDTH, "pathwidth": PATHWIDTH}

Arcs = tuple[np.ndarray, np.ndarray, np.ndarray]  # (start, other end, weight)


@helper
def _score(objective: int, cut: float) -> float:
    squared = cut * cut
    return cut if objective == OLA else squared * squared * squared * squared


@helper
def _measure(into: Arcs, objective: int, position: np.ndarray, profile: np.ndarray) -> tuple[float, float]:
    """(the objective, the score). Also fills the profile."""
    start, tails, weights = into
    backward = 0.0
    profile[:] = 0
    for v in range(len(position)):
        last = position[v]
        for arc in range(start[v], start[v + 1]):
            tail = position[tails[arc]]
            last = max(last, tail)
            if objective != PATHWIDTH and tail > position[v]:
                backward += weights[arc]
                profile[position[v] + 1] += weights[arc]
                profile[tail + 1] -= weights[arc]
        if objective == PATHWIDTH:
            profile[position[v] + 1] += 1
            profile[last + 1] -= 1
    score = width = 0.0
    for i in range(1, len(profile)):
        profile[i] += profile[i - 1]
        score, width = score + _score(objective, profile[i]), max(width, profile[i])
    return (backward, backward) if objective == FAS else (score if objective == OLA else width, score)


@helper
def _steps(out: Arcs, into: Arcs, objective: int, position: np.ndarray, v: int, steps: np.ndarray) -> None:
    here, last = position[v], 0
    steps[:] = 0
    for arc in range(into[0][v], into[0][v + 1]):
        joins = position[into[1][arc]] + (position[into[1][arc]] < here)  # the least i with that vertex in P_i
        last = max(last, joins)
        if objective != PATHWIDTH:
            steps[0] += into[2][arc]
            steps[joins] -= into[2][arc]
    if objective == PATHWIDTH:
        steps[0] += 1
        steps[last] -= 1
    for arc in range(out[0][v], out[0][v + 1]):
        u = out[1][arc]
        latest = position[u]
        if objective == PATHWIDTH:
            for other in range(into[0][u], into[0][u + 1]):
                latest = max(latest, position[into[1][other]] if into[1][other] != v else 0)
        steps[latest + (latest < here)] += out[2][arc] if objective == FAS else -out[2][arc]
    for i in range(1, len(steps)):
        steps[i] += steps[i - 1]


@helper
def _best_place(objective: int, here: int, steps: np.ndarray, profile: np.ndarray, tie: float) -> tuple[int, float]:
    """(the place, the change in score). Among equals the one nearest to `tie`, so the search drifts on plateaus."""
    place, least = here, 0.0
    for direction in (-1, 1):
        change = 0.0
        for i in range(here + direction, len(steps) if direction > 0 else -1, direction):
            if objective == FAS:
                change = steps[i] - steps[here]
            elif direction > 0:
                change += _score(objective, profile[i + 1] - steps[i]) - _score(objective, profile[i])
            else:
                change += _score(objective, profile[i] + steps[i]) - _score(objective, profile[i + 1])
            if change < least or (change == least and abs(i - tie) < abs(place - tie)):
                place, least = i, change
    return place, least


@helper
def _move(order: np.ndarray, position: np.ndarray, profile: np.ndarray, steps: np.ndarray, v: int, place: int) -> None:
    for i in range(position[v], place):
        order[i], profile[i + 1] = order[i + 1], profile[i + 2] - steps[i + 1]
        position[order[i]] = i
    for i in range(position[v], place, -1):
        order[i], profile[i] = order[i - 1], profile[i - 1] + steps[i - 1]
        position[order[i]] = i
    order[place], position[v] = v, place


@kernel
def improve(
    out: Arcs, into: Arcs, objective: int, best: np.ndarray, restarts: int, sweeps: int, target: float, seed: int
) -> int:
    """Descend from `best` for at most `sweeps` sweeps; then, `restarts` times, shake the last good one and descend.

    Stops at a value of `target`. Leaves the best ordering in `best`, and returns the number of moves weighed.
    """
    np.random.seed(seed)
    n, moves = len(best), 0
    order, kept, position = best.copy(), best.copy(), np.empty(n, np.int64)
    steps, profile = np.empty(n), np.empty(n + 1)
    position[order] = np.arange(n)
    best_value, best_score = _measure(into, objective, position, profile)
    kept_score = best_score
    for restart in range(restarts + 1):
        if best_value <= target:
            break
        for _ in range(np.random.randint(2, 4 + min(n // 4, 12)) if restart else 0):
            _move(order, position, profile, steps, np.random.randint(n), np.random.randint(n))
        value, score = _measure(into, objective, position, profile)
        for _ in range(sweeps):
            gained = 0.0
            for v in range(n):
                _steps(out, into, objective, position, v, steps)
                place, change = _best_place(objective, position[v], steps, profile, np.random.random() * n)
                _move(order, position, profile, steps, v, place)
                gained -= change
            moves += n
            if gained <= 1e-12 * score:
                break
        value, score = _measure(into, objective, position, profile)
        if value < best_value or (value == best_value and score < best_score):
            best[:], best_value, best_score = order, value, score
        if score <= kept_score * 1.002:  # a little worse is kept too, to leave a valley
            kept[:], kept_score = order, score
        order[:] = kept
        position[order] = np.arange(n)
    return moves
