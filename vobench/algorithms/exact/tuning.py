"""The tuning of `exact`, `certified` and the proofs that `anytime` tries. Each field says what it trades.

Steps are those of `runtime/budget.py`. What an operation costs in steps is a measurement, and stands beside its code.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class Shares:
    """Of the time that is left, the most that a stage gets. What one stage takes, all later ones lose."""

    glance: float = 0.02  # a stage that only prepares another
    brief: float = 0.1  # one that succeeds at once or not at all
    trial: float = 0.3  # one that may succeed, before others that may too
    half: float = 0.5  # one of two that matter alike
    major: float = 0.6  # the likeliest way to a proof, or the ordering against the bound
    most: float = 0.85  # the last hope of a better bound, which leaves a little for the ordering


@dataclass(frozen=True)
class Effort:
    """The steps of a stage: its chance to finish against the delay of a graph that a later stage would prove."""

    search_share: float = 1 / 4  # of the steps of the Held-Karp table, for a search
    side_share: float = 1 / 16  # and for an ordering or a bound
    slack_bonus: int = 4  # with a factor above 1, these are so much likelier to spare the table
    worth_starting: int = 3 * 10**6  # with fewer steps, a method's set-up costs more than it gains
    most_side_steps: int = 3 * 10**9  # for an ordering or a bound, when no time limit ends them
    quick_restarts: int = 10
    ola_restarts: int = 60  # its search grows so fast with the gap that a better start repays them
    brief_steps: int = 10**4  # for each arc
    long_steps: int = 3 * 10**5  # for each arc, and more in proportion to n past `long_grows_from`
    long_grows_from: int = 100
    settled_share: float = 1 / 8  # of those, after which an ordering gains little, and leaves more time to the bound
    head_start: float = 0.02  # seconds, in which the main lane proves an easy graph before the escort starts
    minor_steps: int = 2 * 10**4  # for each arc and vertex
    brief_routing_steps: int = 10**3  # for each arc and vertex
    first_search_steps: int = 2**30  # an easy width is proved within these, before the costlier stages
    glance_steps: int = 2**27  # in place of those, on a graph past `proof_up_to`
    most_cut_nodes: int = 2**24
    first_pivots: int = 3000
    pivots_per_row: int = 4
    most_triangle_rounds: int = 10**5  # of the first-order solver, after which the simplex gets its turn
    triangle_ordering_steps: int = 10**8
    probe_share: float = 1 / 16  # of those, to tell whether the graph is nearly acyclic
    # The layers grow exponentially with the slack. So these shares of it cost little extra, and each proves a bound.
    layer_slacks: tuple[float, ...] = (0.3, 0.5, 0.65, 0.8, 0.9, 1)
    anytime_ordering_steps: int = 2 * 10**8  # before a search, so that a long limit does not delay an easy proof


@dataclass(frozen=True)
class Scope:
    """The graphs on which a stage is tried: the proofs that it finds against the time that it loses on the others."""

    small: int = 64  # vertices, on which local search does as well as annealing
    table_up_to: int = 20  # vertices, at which Held-Karp takes about a millisecond, as any other set-up does
    certified_table_up_to: int = 10  # vertices, at which Held-Karp is the cheapest bound there is
    quick_up_to: int = 2000  # arcs, past which annealing beats local search even on a small budget
    proof_up_to: int = 1000  # vertices, past which a width is seldom proved unless at once
    chains_up_to: int = 3000  # vertices; under a time limit, the n² set-up of a chain search on more is time lost
    simplex_up_to: int = 600  # arcs or rows, past which the first-order solver is the faster
    narrow_gap: float = 4e-3  # but a gap below this share needs the simplex's precision
    sparse: int = 4  # arcs for each vertex
    lp_up_to: int = 2000  # arcs, within which an LP is quick enough to try, and its rounding often beats annealing
    nearly_proved: float = 0.15  # on more arcs, the gap that the packing must close to
    dense: float = 0.6  # the share of the pairs that have an arc, from which triangles alone make a good bound
    triangles_dense: float = 0.4  # and that from which a dense matrix beats lists of arcs
    nearly_acyclic: float = 0.06  # the most of the weight that may point backward
    triangle_gap: float = 0.02  # past this share, branching has little hope
    cuts_up_to: int = 150  # vertices, past which a minimum cut of a given size is out of reach
    spectral_up_to: int = 3000  # vertices, whose dense matrix is factored without a look at the clock
    routing_from: int = 40  # vertices; on fewer, the minimum cuts are quick and prove more
    routing_factor: float = 1.4  # a brief routing seldom proves a smaller one
    layers_from: int = 2**28  # steps of the table, below which it is quicker than the layers
    sparse_layers_from: int = 2**23  # the same in a sparse or directed graph, whose minimum cuts are near the optimum


@dataclass(frozen=True)
class AnytimeScope:
    """The graphs on which `anytime` tries for a proof: an early stop against time for the ordering."""

    table_up_to: int = 16  # vertices
    table_steps_per_second: float = 3e8  # so that a larger table takes less than half of the time that is left
    packing_up_to: int = 30_000  # arcs
    within_reach: float = 0.08  # the gap that the LP must close to, for branch and cut to get most of the time


@dataclass(frozen=True)
class Turns:
    """How the searches for a width take turns: a quick end on easy graphs against repeated work on hard ones."""

    first: int = 2**11  # nodes
    growth: int = 4  # of each turn, so that neither search wastes more than a constant times what the other needs
    polish_from: int = 2**15  # nodes; an easy graph is done before it would compile a local search
    nodes_per_restart: int = 24  # for each vertex; local search between the turns then takes a small part of the time
    cut_portfolio_from: int = 4 * 10**6  # steps
    boundary_portfolio_from: int = 10**8  # later, as the search for pathwidth is better at finding its own orderings
    rise_from: int = 2**18  # nodes, below which the search is over too soon for a bound to be missed
    rise_step: int = 8  # a rise asks for 1/8 of the gap at a time
    tiny: int = 32  # vertices, up to which the middle search takes a millisecond or so
    narrow_middle_cost: int = 16  # on a narrow graph, the middle search gets this much less


@dataclass(frozen=True)
class BoundTuning:
    """A better bound from one attempt against more attempts."""

    largest_minor: int = 400  # vertices
    smallest_minor: int = 12
    minor_shrink: float = 0.88  # from one minor to the next
    minor_nodes: int = 2**13  # for the search of one
    nodes_per_contraction: int = 600  # or so many for each vertex that must go to reach the largest, if that is more
    minor_growth: float = 1.6  # of those, after each contraction of the graph that proves nothing new
    # A routing is built in epochs. Each starts empty but from the last one's lengths, and takes smaller steps.
    epochs: tuple[tuple[float, float], ...] = ((0.05, 0.8), (0.15, 0.5), (1, 0.2))  # (its share, a length's growth)
    scouting: float = 0.4  # the share of a routing that goes to trying every set of terminals
    heats: tuple[tuple[int, float], ...] = ((3, 0.35), (1, 1))  # (the best sets that go on, their share of the rest)
    terminal_shrink: float = 0.7  # each set of terminals has this share of the last one's: the most central
    terminal_shrinks: int = 9
    cores: tuple[float, ...] = (0.6, 0.3, 0.12)  # these shares of the vertices, of highest degree, are tried too
    windows: tuple[float, ...] = (0.6, 0.35, 0.15, 0.06)  # and these, which are consecutive in the best ordering
    window_power: int = 4  # of the cuts that a window spans: its widest cut against its mean


@dataclass(frozen=True)
class CycleTuning:
    """The LP of feedback arc set: more rows raise its bound, and slow each solve."""

    rounds_per_look: tuple[int, int] = (20, 300)  # of the solver: within these, as many as cost what the look did
    softness: float = 3  # the first-order solver's step, over a variable's cost; from 1 to 10 does about as well
    patience: int = 10  # it ends when so many looks for cycles in a row
    stall: int = 30  # close less than 1/30 of the gap
    round_every: int = 4  # looks; where the LP is tight, x leads to an optimal ordering
    accuracy: float = 2e-3  # a cycle that is violated by less is left to the solver's own error
    most_idle: int = 4  # solves for which a row may be slack before it is dropped
    hop: float = 3e-3  # added to each arc's length, so that of two violated cycles the shorter is preferred
    blurred_hop: float = 1.5e-2  # for the first-order solver, whose small errors add up along a long cycle
    uses: int = 4  # new cycles through one arc in one look
    first_horizon: int = 256  # the vertices that a search from one vertex reaches at first
    few: float = 0.1  # they double whenever a smaller share of the searches finds a cycle
    triangles_per_pair: int = 3  # in one look
    most_triangles: int = 10_000  # in one look
    clear_violation: float = 0.02  # a smaller one is mostly the solver's noise, and counts only if there is no other


@dataclass(frozen=True)
class BranchTuning:
    """A tighter node against more nodes."""

    least_rounds: int = 2  # of cycles; after these, a node below the root branches
    tail: int = 10  # once a round closes less than 1/10 of its gap
    rounds_per_node: int = 150  # of the first-order solver
    accuracy: float = 1e-2  # to which that meets its rows


SHARES = Shares()
EFFORT = Effort()
SCOPE = Scope()
ANYTIME = AnytimeScope()
TURNS = Turns()
BOUNDS = BoundTuning()
CYCLES = CycleTuning()
BRANCHING = BranchTuning()
