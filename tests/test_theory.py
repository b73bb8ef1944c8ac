import pytest
from pytest import approx

from vobench import theory


def test_alpha_schedule():
    alphas, bases = zip(*theory.alpha_schedule(4), strict=True)
    assert alphas[1:] == approx([0.0316082, 0.00324541, 0.000241040], rel=1e-5)
    assert bases == approx([1.73027, 1.95666, 1.99551, 1.99967], abs=1e-5)


def test_the_papers_figures():
    assert theory.ola_alpha() == approx(0.418)
    assert theory.claim("balanced_cut", "ola").factor == approx(2.72, abs=0.005)
    assert theory.claim("balanced_cut", "ola", directed=False).factor == approx(1.86, abs=0.005)
    assert theory.pathwidth_alpha() == approx((0.204, 1.66), abs=0.001)
    assert theory.pathwidth_alpha(2) == approx((0.227, 1.71), abs=0.002)


@pytest.mark.parametrize(
    ("algorithm", "params", "factor"),
    [
        ("balanced_cut", {}, 2),
        ("balanced_cut", {"cut": "rounded", "cut_epsilon": 1}, 3),
        ("boosted", {"level": 4}, 1.25),
        ("boosted", {"level": 4, "cut": "rounded", "cut_epsilon": 1}, 1.5),
        ("balanced_cut", {"problem": "ola", "epsilon": 0.3}, 2.3),
        ("balanced_cut", {"problem": "ola", "epsilon": 0.3, "directed": False}, 1.8),
        ("greedy", {}, None),
    ],
)
def test_factors(algorithm, params, factor):
    assert theory.claim(algorithm, **params).factor == approx(factor)


def test_only_strassen_claims_a_base_below_two():
    assert theory.claim("balanced_cut").base == approx(2)
    assert theory.claim("balanced_cut", cut="strassen").base == approx(1.913, abs=1e-3)
    assert theory.claim("balanced_cut", omega=2).paper_base == approx(2 ** (2 / 3))


def test_boosting_never_passes_two():
    assert theory.claim("boosted", cut="strassen").base == approx(1.990, abs=5e-4)
    assert {theory.claim("boosted", level=level, cut=cut).base for level in (2, 3) for cut in ("auto", "rounded")} == {
        2
    }
    assert theory.claim("boosted", cut="strassen", prefix=1).base == 2


def test_the_base_at_each_depth():
    bases = [theory.claim("commitment_search", "pathwidth", depth=depth).base for depth in (0, 1, 2, 10, 100, 3000)]
    assert bases == approx([1.9836, 1.9636, 1.9495, 1.9127, 1.8927, 1.88998], abs=6e-5)
    assert theory.claim("prefix_split", "pathwidth", depth=3000).base == approx(1.66, abs=5e-4)


def test_sharp_factors():
    assert theory.sharp_factor("balanced_cut", "ola", 10**9, directed=False) == approx(1 + 1 / (2 - 0.418))
    assert [theory.sharp_factor("balanced_cut", "ola", 10, directed=way) for way in (False, True)] == approx(
        [1.5, 16 / 7]
    )
    assert theory.sharp_factor("boosted", "fas", 10) == 1.5
