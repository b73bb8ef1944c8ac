"""The tuning of the heuristics. Each field says what it trades. A share is of the budget that is left.

Steps are those of `runtime/budget.py`. What an operation costs in steps is a measurement, and stands beside its code.
"""

from dataclasses import dataclass

Span = tuple[float, float]  # each trial draws its own value from it


@dataclass(frozen=True)
class PortfolioTuning:
    """Which method gets a component, and how much `anytime` does without a time limit."""

    steps_per_arc: int = 10**5  # quality against time
    most_steps: int = 5 * 10**9
    table_up_to: int = 14  # vertices, at which the table takes less than setting up a search
    dense_cells_per_arc: int = 40  # the population's pass costs n², and beats annealing within so much an arc
    dense_up_to: int = 3000  # vertices, while its matrix stays in the cache
    restarts_up_to: int = 64  # vertices; restarts need no temperature, and so suit any spread of weights
    restarting: float = 0.25  # their share, against that of annealing
    restarts_alone_up_to: int = 36  # vertices, which are too few for levels to help
    sift_up_to: int = 128  # vertices; sifting compiles sooner, but a sweep costs n²


@dataclass(frozen=True)
class RaceTuning:
    """Many short trials against few long ones."""

    steps_per_arc: int = 4000  # below this, a trial is too short to be worth another's time
    steps_per_trial: int = 3 * 10**6  # and below this, Python's share is too large
    most_trials: int = 160  # past this, longer trials do better than more of them
    separate: float = 0.6  # the share of a long budget for separate races, against their final
    fresh: float = 0.35  # the share of the trials that start afresh, against those that refine


@dataclass(frozen=True)
class PopulationTuning:
    """Variety against convergence, for dense feedback arc set."""

    size_per_root: float = 0.08  # the size grows as the root of the budget in units of n² steps, as do the generations
    sizes: tuple[int, int] = (4, 64)
    spacing: float = 0.4  # at first, as a share of the distance between unrelated local optima


@dataclass(frozen=True)
class SparseTuning:
    """Annealing against minimum cuts, for sparse feedback arc set."""

    hot: float = 0.25  # the first temperature, as a share of a heavy arc; on circuits a wider range gains nothing
    cold: float = 0.075  # the last, as a share of a light arc
    light_and_heavy: tuple[float, float] = (0.1, 0.8)  # those arcs' quantiles; wider ones spread the time thinner
    quenching: float = 0.02  # the share of the annealing that is spent almost at 0, to settle
    relay_every: int = 2  # sweeps
    rounds: tuple[float, ...] = (0.01, 0.06, 1)  # one long anneal is best, but an early stop needs something to show
    annealing: float = 0.35  # of each round; random graphs gain most from this part, and circuits from the cuts
    across_chance: float = 0.25  # that a cut is traded for the arcs across one position, and not for a random share


@dataclass(frozen=True)
class LevelTuning:
    """Keeping a shape against leaving it, for linear arrangement by levels."""

    coarsest: int = 8  # vertices
    guided_levels: int = 8  # a guided cycle goes down fewer than this many
    fresh_temperature: Span = (0.7, 4)  # trees and meshes do best at the cool ends, and random graphs at the hot ends
    guided_temperature: Span = (0.15, 4)
    margin: float = 4  # reach against speed: a scan ends where places cost this many temperatures more
    relaxations: int = 8
    relax_from: int = 1000  # vertices, below which annealing reaches everywhere
    jitter: float = 0.2  # the best pairs against other pairs in each cycle


@dataclass(frozen=True)
class WidthTuning:
    """How the annealing of cutwidth and pathwidth divides its budget, and how steep its score is."""

    growing: float = 0.03  # the most for greedy growth; grids need it, and the others lose it
    arranging: float = 0.55  # the share of a trial for the linear arrangement, if it makes one
    rearrange_chance: float = 0.35  # that a refinement does
    softness: Span = (1, 8)  # the fall from the width, in usual changes of a cut, over which a score drops by e
    temperature: Span = (0.7, 10)  # in units of what that change scores at the widest cut
    margin: float = 8  # reach against speed: a scan ends where places cost this many temperatures more
    reach: int = 200  # or after this many places
    hub_degree: float = 3  # times the median, past which a vertex may mislead an arrangement
    discount_chance: float = 0.5  # that an arrangement for pathwidth then discounts the hubs
    beam_chance: float = 0.6  # that a fresh trial for pathwidth starts by a beam, which suits uneven degrees
    beaming: float = 0.5  # the share of that trial for the beam
    beam_memory: Span = (0, 0.95)  # a suffix's past widths against its present one
    widest_beam: int = 2000


@dataclass(frozen=True)
class StartTuning:
    """How many starts of each kind are tried. More find rarer shapes, and leave less for annealing."""

    share: float = 0.25  # without a time limit, the most that they add to the steps of `anytime`
    small: int = 64  # vertices, up to which restarts of local search find any shape
    least_steps: int = 1000  # for each arc; with fewer, the starts are too rough to use
    sweeping: float = 0.3  # for pathwidth, the share of the sweeps
    skeletons: float = 0.5  # that of the waves without hubs
    fronting: float = 0.7  # and that of the fronts; the trees get the rest
    corners: int = 32
    trees: int = 3
    sweeps: int = 6
    eigenvectors: float = 0.5  # the fronts' share for those, against trying their mixes
    spans: tuple[int, ...] = (4, 2, 6, 8, 1, 12)  # how many are mixed: few miss a wave, and many blur it
    waves_per_span: int = 2
    # Keeping to a front against the greedy choice: (what a step ahead of it costs in arcs, the share of the vertices
    # for which that holds). Left free after a straight start, growth finishes one row before it begins another.
    guides: tuple[tuple[float, float], ...] = ((16, 1), (2, 1), (16, 0.1))
    kept_end: float = 0.2  # the share of the last of those that is kept, when the rest is grown again


@dataclass(frozen=True)
class WaveTuning:
    """Accuracy against time. A front is straight only if its wave is pure to about a hundredth."""

    vectors: int = 16  # those beyond the widest span make the others converge
    filters: int = 6
    least_cutoff: float = 1e-6  # a filter's time grows as one over the root of the eigenvalue that it cuts at
    sharpness: float = 6  # a filter raises the lowest waves by about e to this power
    rotation_sweeps: int = 2
    sample: int = 6000  # the edges or vertices on which a mix is judged
    first_turn: float = 0.5  # of the mix, in radians
    last_turn: float = 0.002
    damping: float = 0.85  # of each turn


PORTFOLIO = PortfolioTuning()
RACE = RaceTuning()
POPULATION = PopulationTuning()
SPARSE_FAS = SparseTuning()
LEVELS = LevelTuning()
WIDTHS = WidthTuning()
STARTS = StartTuning()
WAVES = WaveTuning()
