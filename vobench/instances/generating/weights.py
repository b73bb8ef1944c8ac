"""Weight models. Every weight is a positive integer."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from random import Random

from vobench.core.parameters import Parameter, at_least, integer


@dataclass(frozen=True)
class WeightModel:
    summary: str
    draw: Callable[..., int] | None
    parameters: Mapping[str, Parameter] = field(default_factory=dict)


def _log_uniform(rng: Random, max_weight: int) -> int:
    weight = int((Decimal(max_weight + 1).ln() * Decimal(rng.random())).exp())  # the same on every platform
    noise = rng.getrandbits(max(0, weight.bit_length() - 40))  # digits that one random float cannot supply
    return min(max_weight, weight ^ noise)


def _heavy_tailed(rng: Random, shape: float) -> int:
    return math.floor((1 - rng.random()) ** (-1 / shape))


WEIGHT_MODELS = {
    "unit": WeightModel("every weight is 1; a file, a tight family or your generator keeps its own", None),
    "uniform": WeightModel(
        "uniform on 1..max_weight", lambda rng, max_weight: rng.randint(1, max_weight), {"max_weight": integer(100, 1)}
    ),
    "log_uniform": WeightModel(
        "every order of magnitude up to max_weight is equally likely", _log_uniform, {"max_weight": integer(10**6, 1)}
    ),
    "heavy_tailed": WeightModel("Pareto: P(weight ≥ x) = x^-shape", _heavy_tailed, {"shape": at_least(1.1, 0.1)}),
}
