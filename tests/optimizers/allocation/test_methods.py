"""The published searches: aga, sga and pso."""

import numpy as np
import pytest

from orgcast.optimizers.allocation.methods.aga import adaptive_rate, decode, encode
from orgcast.optimizers.allocation.solve import allocate, settings_of
from orgcast.scenarios.errors import InputError


@pytest.mark.parametrize("method", ["aga", "sga", "pso"])
def test_a_seed_repeats_and_the_search_improves_on_its_start(turbine, method):
    one, again = (allocate(turbine, method=method, seed=3) for _ in range(2))
    assert one.history == again.history
    assert len(one.history) == 500
    assert one.history[-1] < one.history[0]
    assert turbine.feasible(one.best)


def test_the_binary_coding_is_the_papers(turbine):
    chromosome = "1000 10 01000 001 1000 100 01 010 10 10"
    allocation = turbine.first + [segment.index("1") for segment in chromosome.split()]
    bits = encode(turbine, allocation[None])
    assert "".join(map(str, bits[0].astype(int))) == chromosome.replace(" ", "")
    assert (decode(turbine, bits, np.random.default_rng(0)) == allocation).all()


def test_decoding_mends_any_bits(turbine):
    rng = np.random.default_rng(0)
    bits = rng.random((200, 30)) < 0.3
    decoded = decode(turbine, bits, rng)
    assert (turbine.task[decoded] == np.arange(10)).all()
    had_one = np.logical_or.reduceat(bits, turbine.first, axis=1)
    assert (np.take_along_axis(bits, decoded, axis=1) == had_one).all()


def test_rates_fall_from_the_average_to_the_best():
    population = np.array([0.0, 2, 4, 6, 8])
    rates = adaptive_rate(population, population, 0.45, 0.25)
    assert rates == pytest.approx([0.45, 0.45, 0.45, 0.35, 0.25])
    assert adaptive_rate(np.ones(2), np.ones(2), 0.45, 0.25) == pytest.approx([0.45, 0.45])


def test_the_defaults_are_the_papers_and_can_be_changed(turbine):
    assert len(allocate(turbine, method="sga", parameters={"generations": 7}).history) == 7
    aga, pso = settings_of("aga", None), settings_of("pso", None)
    assert (aga.population, aga.ceiling, aga.crossover_max, aga.crossover_min) == (
        50,
        100,
        0.45,
        0.25,
    )
    assert (aga.mutation_max, aga.mutation_min) == (0.004, 0.002)
    assert (pso.population, pso.inertia, pso.c1, pso.c2) == (50, 0.9, 2, 2)
    assert settings_of("sga", {"crossover": "0.8"}).as_adaptive().crossover_min == 0.8


@pytest.mark.parametrize(
    ("method", "parameters", "cause"),
    [
        ("aga", {"crossover_max": 0.1}, "crossover_min, 0.25, is above crossover_max"),
        ("aga", {"populaton": 9}, "did you mean 'population'"),
        ("sga", {"elite": 50}, "below population"),
        ("exact", {"population": 9}, "takes no parameters"),
        ("ga", None, "unknown method"),
    ],
)
def test_bad_parameters(method, parameters, cause):
    with pytest.raises(InputError, match=cause):
        settings_of(method, parameters)
