import itertools
import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.grouping import IMPELLER, links_of, matrix, overlapping_groups, recovery, shuffled

from orgcast.optimizers.methods import method_names
from orgcast.optimizers.search import Stop
from orgcast.optimizers.spaces.check import check_spaces, description_bits
from orgcast.optimizers.spaces.methods.ga import multiply
from orgcast.optimizers.spaces.settings import SpaceSettings
from orgcast.optimizers.spaces.solve import divide_spaces

LINKS = SpaceSettings(links=True)
PAPER = SpaceSettings(measure="distance", gate=0.5, pairs="twice", min_size=1)
FOUR_TEAMS = matrix(np.kron(np.eye(4), np.ones((5, 10))))
QUICK = Stop(steps=2)


def as_sets(spaces):
    return set(map(frozenset, spaces))


def crowd(first, last):
    return [f"p{i}" for i in range(first, last)]


@pytest.mark.parametrize("method", method_names("spaces"))
@pytest.mark.parametrize("chosen", [LINKS, replace(PAPER, links=True, max_spaces=4)])
def test_the_impellers_four_spaces_take_76_11_bits(method, chosen):
    result = divide_spaces(links_of(IMPELLER), settings=chosen, method=method)
    assert as_sets(result.spaces) == as_sets(IMPELLER)
    assert result.bits == pytest.approx(76.11, abs=0.005)
    assert result.public == ()
    assert list(result.history) == sorted(result.history, reverse=True)
    assert result.history[-1] == result.bits


@pytest.mark.parametrize("method", method_names("spaces"))
def test_four_separate_teams_are_four_spaces_by_default(method):
    result = divide_spaces(FOUR_TEAMS, method=method)
    assert as_sets(result.spaces) == as_sets(crowd(i, i + 5) for i in range(0, 20, 5))
    assert result.warnings == ()


def test_the_papers_settings_put_those_teams_in_one_space_with_nobody_public():
    result = divide_spaces(FOUR_TEAMS, settings=PAPER, stop=QUICK)
    assert (result.spaces, result.public) == ((FOUR_TEAMS.people,), ())


def test_somebody_in_every_space_is_public():
    groups = [["boss", *crowd(i, i + 4)] for i in (0, 4, 8)]
    result = divide_spaces(links_of([*groups, ["hermit"]]), settings=LINKS, stop=QUICK)
    assert (result.public, result.unplaced) == (("boss",), ("hermit",))
    assert len(result.to_frame()) == 15


def test_spaces_that_mostly_overlap_are_told_apart():
    groups = [crowd(0, 20), crowd(4, 24), crowd(30, 40)]
    result = divide_spaces(links_of(groups), settings=LINKS, stop=QUICK)
    assert as_sets(result.spaces) == as_sets(groups)


def test_a_limit_keeps_the_spaces_that_save_most():
    groups = [crowd(0, 4), crowd(4, 12), crowd(12, 17), crowd(17, 24)]
    result = divide_spaces(links_of(groups), settings=replace(LINKS, max_spaces=2), stop=QUICK)
    assert as_sets(result.spaces) == as_sets(groups[1::2])


@settings(max_examples=25)
@given(st.integers(0, 10**6), st.sampled_from(["once", "twice"]), st.booleans())
def test_auto_matches_brute_force_on_six_people(seed, pairs, weighted):
    rng = np.random.default_rng(seed)
    least, most = int(rng.integers(2, 4)), int(rng.integers(1, 4))
    chosen = SpaceSettings(pairs=pairs, weighted=weighted, min_size=least, max_spaces=most)
    result = divide_spaces(matrix(rng.random((6, 4)) ** 2), settings=chosen, stop=Stop(steps=4))

    couples = list(itertools.combinations(range(6), 2))
    margin = np.array([result.correlation[couple] - result.gate for couple in couples])
    cost = np.ones(15)
    for side in (margin > 0, margin <= 0) if weighted else ():
        cost[side] = margin[side] / margin[side].mean()
    cost *= (2 * math.log2(6) + 1) * (2 if pairs == "twice" else 1)
    sets = [s for size in range(least, 7) for s in itertools.combinations(range(6), size)]
    covers = np.array([[i in s and j in s for i, j in couples] for s in sets])
    sizes = np.array([len(s) for s in sets])
    fewest = cost[margin > 0].sum()
    for count in range(1, most + 1):
        picks = np.array(list(itertools.combinations(range(len(sets)), count)))
        model = count * math.log2(count) + (count + sizes[picks].sum(axis=1)) * math.log2(6)
        fewest = min(fewest, (model + (covers[picks].any(axis=1) != (margin > 0)) @ cost).min())
    assert result.bits == pytest.approx(fewest)


@pytest.mark.parametrize("count", [8, 16])
def test_planted_groups_are_found_among_noise(count):
    planted = overlapping_groups(200, count, seed=count)
    result = divide_spaces(links_of(planted, flipped=0.03), settings=LINKS, stop=QUICK)
    jaccard, in_others = recovery(planted, result.spaces)
    assert jaccard >= 0.9
    assert in_others < 0.05
    assert result.bits <= description_bits(result, planted) + 1e-6
    assert "by chance" in result.warnings[0]


def test_noise_gains_false_spaces_when_chance_is_kept_and_hundreds_as_published():
    noisy = links_of(overlapping_groups(200, 10, seed=0), flipped=0.03)
    plain, kept, published = (
        divide_spaces(noisy, settings=chosen, stop=QUICK)
        for chosen in (LINKS, replace(LINKS, keep_chance=True), replace(PAPER, links=True))
    )
    assert kept.bits < plain.bits
    assert len(plain.spaces) < 15 < 40 < len(kept.spaces) < 200 < len(published.spaces)


def test_many_small_real_spaces_are_not_put_down_to_chance():
    groups = [crowd(i, i + 3) for i in range(0, 120, 2)]
    result = divide_spaces(links_of(groups), settings=LINKS, stop=QUICK)
    assert as_sets(result.spaces) == as_sets(groups)


def test_weighting_lets_strong_ties_outvote_near_misses():
    # The last person is close to two of the six, and just under the gate with the other four.
    angles = np.radians([0, 0, 0, 0, 30, 30, 46])
    team = np.column_stack([np.cos(angles), np.sin(angles)])
    activity = matrix(np.block([[team, np.zeros((7, 1))], [np.zeros((5, 2)), np.ones((5, 1))]]))
    plain, weighted = (
        divide_spaces(activity, settings=SpaceSettings(gate=0.7, weighted=flag), stop=QUICK)
        for flag in (False, True)
    )
    assert (list(plain.spaces[0]), list(weighted.spaces[0])) == (crowd(0, 6), crowd(0, 7))


def test_weighting_changes_nothing_when_all_strengths_are_alike():
    weighted = divide_spaces(FOUR_TEAMS, settings=SpaceSettings(weighted=True), stop=QUICK)
    assert weighted.bits == pytest.approx(4 * 2 + 24 * math.log2(20))


def test_selection_copies_the_best_in_proportion_to_their_lead():
    # Leads over the worst of 6, 3, 2 and 1 share four places as 2, 1, 2/3 and 1/3.
    assert multiply(np.array([9.0, 4, 10, 7, 8, 10]), 4).tolist() == [1, 1, 3, 4]


@pytest.mark.parametrize("method", method_names("spaces"))
def test_a_seed_repeats_whatever_the_order_of_rows_and_columns(method):
    activity = matrix(np.random.default_rng(0).random((25, 8)) ** 3)
    one, other = (divide_spaces(shuffled(activity, i), method=method, stop=QUICK) for i in (1, 2))
    assert one.to_json() == other.to_json()


@pytest.mark.parametrize("method", method_names("spaces"))
@pytest.mark.parametrize(("rows", "message"), [([[1, 2]], "only one"), ([[1], [2]], "only 2")])
def test_too_few_people_have_no_spaces(method, rows, message):
    result = divide_spaces(matrix(rows), method=method, stop=QUICK)
    assert result.spaces == ()
    assert math.isfinite(result.bits)
    assert message in result.warnings[-1]


def test_the_check_finds_each_kind_of_fault():
    good = divide_spaces(FOUR_TEAMS, stop=QUICK)
    assert check_spaces(good) == []
    for wrong, fault in [
        (replace(good, bits=good.bits - 1), "bits"),
        (replace(good, spaces=good.spaces[1:]), "bits"),
        (replace(good, spaces=(("p0", "p1"),)), "3 or more"),
        (replace(good, spaces=(("p0", "p1", "nobody"),)), "known people"),
        (replace(good, settings=SpaceSettings(max_spaces=3)), "4 spaces"),
    ]:
        assert fault in check_spaces(wrong)[0]
