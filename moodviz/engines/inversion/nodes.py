"""The nodes of the inversion formula that matter, with the coefficient f at each."""

from dataclasses import dataclass, replace

import numpy as np

from moodviz.basics import memory
from moodviz.basics.arrays import Complexes, Floats, Ints
from moodviz.engines import timings
from moodviz.engines.effort import Effort
from moodviz.engines.inversion import screen
from moodviz.engines.inversion.characteristic import (
    MOST_FACTORS,
    STEPS_A_NODE,
    Characteristic,
    CountGrid,
    factors,
)
from moodviz.engines.inversion.tilt import Tilt

_ALWAYS_TRANSFORM = 2**17
_LONGEST_TRANSFORM = 2**24
_WEIGHT_FOR_BISECTION = 90.0
_NODES_A_LOBE = 15  # counting its mirror image as another
_HOPELESS = 1e4  # times the allowed error


@dataclass(frozen=True, eq=False)
class Nodes:
    nodes: Ints
    values: Complexes  # f
    moduli: Floats  # the sizes of its terms, which set its rounding error
    left_out: float  # bounds what all other terms add to the formula


def _nodes(nodes: Ints, blocks: list[Floats], left_out: float) -> Nodes:
    real, imaginary, moduli = np.concatenate(blocks, axis=1)
    return Nodes(nodes, np.asarray(real + 1j * imaginary), moduli, left_out)


def _screened(
    tilt: Tilt, period: int, steps: int, gain: screen.Gain, allowed: float, effort: Effort
) -> screen.Screened | None:
    a_node = factors(tilt) * min(steps, STEPS_A_NODE) + 12 * steps
    most = int(MOST_FACTORS / a_node)
    small_sample = tilt.weights.sum() < _WEIGHT_FOR_BISECTION and period <= _LONGEST_TRANSFORM
    if period > _ALWAYS_TRANSFORM and not small_sample:
        with memory.reserve(2**27 + 100 * len(tilt.scores)):
            found = screen.by_bisection(tilt, period, gain, allowed, most, effort)
    else:
        hopeless = period // 2 > most and screen.usual_bound(tilt) > _HOPELESS * allowed
        with effort.part(2 / 3) as part:  # the rest is for the nodes that the transform finds
            if hopeless or not part.affords(timings.INVERSION_TRANSFORMED_POINT * period):
                return None
        with memory.reserve(22 * period):
            # A small sample's spectrum falls off slowly: each further digit costs many nodes.
            found = screen.by_transform(tilt, period, gain, 30 * allowed, most)
    if not found or not len(found.nodes) or found.dropped > _HOPELESS * allowed:
        return None
    return found if effort.affords(timings.INVERSION_FACTOR * a_node * len(found.nodes)) else None


def _directly(
    tilt: Tilt, period: int, grid: CountGrid, gain: screen.Gain, allowed: float, effort: Effort
) -> Nodes | None:
    screened = _screened(tilt, period, len(grid.turns), gain, allowed, effort)
    if screened is None:
        return None
    nodes, gains, left_out = screened.nodes, gain(screened.nodes), screened.dropped
    function, depths, blocks = (
        Characteristic(tilt, period),
        np.log(gains * len(nodes) / allowed),
        [],
    )
    for part in function.blocks(len(nodes), len(grid.turns)):
        phi, skipped = function.at(nodes[part], grid.turns, depths[part])
        blocks.append(grid.coefficients(phi))
        left_out += float((gains[part] * skipped).sum()) / len(grid.turns)
    return _nodes(nodes, blocks, left_out)


def _by_lobes(
    tilt: Tilt, period: int, grid: CountGrid, gain: screen.Gain, allowed: float, effort: Effort
) -> Nodes | None:
    """Untied scores lie on a coarser lattice, so their factor of φ repeats in every lobe.

    It is screened and evaluated once. Only the few tied scores are evaluated in each lobe.
    """
    lobes, on_lattice = tilt.coarseness, tilt.scores % tilt.coarseness == 0
    bulk, short = tilt.part(on_lattice), period // lobes
    bulk = replace(bulk, scores=bulk.scores // lobes)
    nearest = np.minimum(
        short * np.arange(1, lobes // 2 + 2, dtype=np.int64) - short // 2 - 1, period // 2
    )
    other_lobes = 2 * float(gain(nearest).sum())
    screened = _screened(
        bulk, short, len(grid.turns), lambda k: gain(k) + other_lobes, allowed, effort
    )
    rest = tilt.part(~on_lattice)
    if screened is None:
        return None
    cost = len(screened.nodes) * lobes * STEPS_A_NODE * factors(rest)
    if cost > 2 * MOST_FACTORS or not effort.affords(timings.INVERSION_FACTOR * cost):
        return None
    residues = np.unique(np.concatenate([screened.nodes, -screened.nodes]) % short)
    gains = gain(np.minimum(residues, short - residues)) + other_lobes
    depths, function = np.log(gains * len(residues) / allowed), Characteristic(bulk, short)
    parts = [
        function.at(residues[part], grid.turns, depths[part])
        for part in function.blocks(len(residues), len(grid.turns))
    ]
    shared, skipped = (np.concatenate(column) for column in zip(*parts, strict=True))
    left_out = screened.dropped + float((gains * skipped).sum()) / len(grid.turns)

    used = shared.any(axis=0)
    shared, grid = shared[:, used], CountGrid(grid.turns[used], grid.weights[used])
    nodes = np.add.outer(short * np.arange(lobes // 2 + 1, dtype=np.int64), residues).ravel()
    nodes, function, blocks = nodes[nodes <= period // 2], Characteristic(rest, period), []
    for part in function.blocks(len(nodes), len(grid.turns)):
        phi, _ = function.at(nodes[part], grid.turns, np.full(len(nodes[part]), np.inf))
        blocks.append(grid.coefficients(phi * shared[residues.searchsorted(nodes[part] % short)]))
    return _nodes(nodes, blocks, left_out)


def shared_lobes(tilt: Tilt) -> int:
    """How many lobes can share their work. The period must be a multiple of it."""
    on_lattice = tilt.scores % tilt.coarseness == 0
    cost = tilt.coarseness * _NODES_A_LOBE * STEPS_A_NODE * factors(tilt.part(~on_lattice))
    worth_it = tilt.weights[on_lattice].sum() >= _WEIGHT_FOR_BISECTION and cost <= MOST_FACTORS / 2
    return tilt.coarseness if worth_it else 1


def find(
    tilt: Tilt, period: int, grid: CountGrid, gain: screen.Gain, allowed: float, effort: Effort
) -> Nodes | None:
    """None if the nodes that matter are too many, or cannot be told from the others."""
    return (_by_lobes if shared_lobes(tilt) > 1 else _directly)(
        tilt, period, grid, gain, allowed, effort
    )
