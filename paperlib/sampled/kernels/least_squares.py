"""The least-squares polynomial on every window of a table, in float64: (3.20) with no anchors.

With p_0, p_1, ... orthonormal on a window, the result of the fit of degree d for a functional L is

    sum over k <= d of  <y, p_k> L[p_k],

so each degree adds one term, as each node does in Newton's formula. A basis for every window would cost O(points d^2)
a result. So neighbouring windows share one basis q, which Arnoldi's process makes orthonormal on their union. A
window's Gram matrix is then the identity less the few samples that it lacks, G = C C^T, and its own basis is C^-1 q.
The cost of a result does not grow with `points`. No y is added to a sum and taken out again, so a sample outside a
window has no effect on its result.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from paperlib.sampled.windows import VALUE, Array, Functional, Index, Places, Segment

# A polynomial of degree d grows by exp(2 d sqrt(e)) over a share e of its interval beyond the end (Chebyshev). So
# points * _OVERHANG / d^2 windows share a basis, and their Gram matrices have a condition of about 1e3.
_OVERHANG = 4
_LEAST_EIGENVALUE = 1e-4  # of a Gram matrix. Below it, as beside a gap in x, fewer windows share a basis.
_LEAST_SHARED = 4  # sharing among fewer costs more than it saves
# Of the noise of a window's best degree + 1 samples. The fit passes through one that is this fine, to rounding; a
# finer one would only drown the others in its rounding errors.
_FINEST = 2.0**-36
_CELLS = 2**18  # in a working array, so that it stays near the processor's cache


class Terms(NamedTuple):
    """For some rows and places. The first axis of each array is the degree k."""

    rows: slice
    where: Index
    terms: Array  # <y, p_k> L[p_k], over order!
    spreads: Array  # L[p_k]: each term's standard error, with `noise` as given, or else with a noise of 1


class Basis(NamedTuple):
    """q_0, q_1, ... on each union of windows, with b_(k+1) q_(k+1) = (t - a_k) q_k - b_k q_(k-1), and q_0 = 1 / b_0."""

    values: Array  # (degree + 1, rows, unions, samples): q_k over the noise
    a: Array  # (degree + 1, rows, unions)
    b: Array
    origin: Array  # (rows, unions): t = (x - origin) / unit
    unit: Array

    @classmethod
    def on(cls, x: Array, inverse_noise: Array | float, degree: int) -> "Basis":
        """Orthogonalising twice against all before keeps it orthonormal on any grid, as three terms would not."""
        origin, unit = x[..., x.shape[-1] // 2], x[..., -1] - x[..., 0]
        unit[unit == 0] = 1  # the mean of replicates
        t = (x - origin[..., None]) / unit[..., None]
        new = np.ones_like(t) * inverse_noise
        q, (a, b) = np.empty((degree + 1, *new.shape)), np.zeros((2, degree + 1, *new.shape[:-1]))
        for k in range(degree + 1):
            b[k] = np.sqrt(np.einsum("rus,rus->ru", new, new))
            np.divide(new, b[k, ..., None], out=q[k])
            if k == degree:
                break
            new = t * q[k]
            for lowest in max(k - 1, 0), 0:
                parts = np.einsum("krus,rus->kru", q[lowest : k + 1], new)
                new -= np.einsum("kru,krus->rus", parts, q[lowest : k + 1])
                a[k] += parts[-1]
        return cls(q, a, b, origin, unit)

    def applied(self, functional: Functional, union: Array, lower: Array, upper: Array) -> Array:
        """L[q_k] over order!, for places that each lie in one of the unions."""
        a, b, origin, unit = (array.take(union, axis=-1) for array in (self.a, self.b, self.origin, self.unit))
        t = (lower - origin) / unit
        if not functional.integral:
            derivatives: Array = _taylor_coefficients(a, b, t, functional.order) / unit**functional.order
            return derivatives
        half = (upper - lower) / 2
        gauss = zip(*np.polynomial.legendre.leggauss((len(a) + 1) // 2), strict=True)
        areas: Array = half * sum(w * _taylor_coefficients(a, b, t + half / unit * (1 + u), 0) for u, w in gauss)
        return areas


def _taylor_coefficients(a: Array, b: Array, t: Array, order: int) -> Array:
    """The coefficient of s^order in each q_k(t + s)."""
    result = np.empty((len(a), *np.broadcast_shapes(t.shape, b[0].shape)))
    before, now = np.zeros((2, order + 1, *result.shape[1:]))
    now[0] = 1 / b[0]
    result[0] = now[order]
    for k in range(len(a) - 1):
        after = (t - a[k]) * now - b[k] * before
        after[1:] += now[:-1]
        before, now = now, after / b[k + 1]
        result[k + 1] = now[order]
    return result


def terms(segment: Segment, places: Places, size: int, degree: int) -> Iterator[Terms]:
    """The terms up to `degree` on windows of `size` samples, a block at a time. `noise` weights the samples."""
    shared = min(size // 3, _OVERHANG * size // max(degree, 1) ** 2, segment.count - size + 1)
    return _in_blocks(segment, places, np.arange(len(places)), size, degree, shared)


def results(segment: Segment, places: Places, size: int, degree: int) -> Array:
    """The sums of the terms; and their standard errors, with the segment's noise or else with a noise of 1."""
    found = np.empty((2, len(segment.y), len(places)))
    for part in terms(segment, places, size, degree):
        found[:, part.rows, part.where] = np.broadcast_arrays(
            part.terms.sum(0), np.hypot.reduce(part.spreads, initial=0)
        )
    return found


def _in_blocks(segment: Segment, places: Places, wanted: Array, size: int, degree: int, shared: int) -> Iterator[Terms]:
    shared = shared if shared >= _LEAST_SHARED else 1
    firsts = np.minimum(
        places[wanted].starts(size, segment.count) // shared * shared, segment.count - size - shared + 1
    )
    each_place, each_union = (degree + 1) * (degree + 2 if shared > 1 else 4), (degree + 1) * (size + shared)
    cells = np.cumsum(each_place + each_union * (np.diff(firsts, prepend=-1) > 0))
    most = max(_CELLS, 4 * each_union)
    height = max(most // int(cells[-1]), 1) if len(cells) else 1
    bounds = np.flatnonzero(np.diff(cells // most, prepend=-1, append=-1))
    for start, stop in pairwise(bounds):
        where = wanted[start:stop]
        for top in range(0, len(segment.y), height):
            rows = slice(top, top + height)
            own, own_places = segment.of_rows(rows), places.of_rows(rows)
            found, spreads, sound = _block(own, own_places[where], firsts[start:stop], size, degree, shared)
            if not sound.all():
                again = np.flatnonzero(~sound)
                spreads = np.broadcast_to(spreads, found.shape).copy()
                for part in _in_blocks(own, own_places[where], again, size, degree, shared // 4):
                    found[:, part.rows, part.where], spreads[:, part.rows, part.where] = part.terms, part.spreads
            yield Terms(rows, where, found, spreads)


def _block(
    segment: Segment, places: Places, firsts: Array, size: int, degree: int, shared: int
) -> tuple[Array, Array, Array]:
    """The terms, their spreads, and whether each place's Gram matrix was fit for use."""
    unions, union = np.unique(firsts, return_inverse=True)
    index = unions[:, None] + np.arange(size + shared - 1)
    y, least_noise, inverse_noise = segment.y[:, index], np.ones(1), np.ones(1)
    if segment.noise is not None:
        noise = segment.noise[:, index]
        noise = np.maximum(noise, _FINEST * np.partition(noise, degree)[..., degree, None])
        least_noise = noise.min(axis=-1)
        inverse_noise = least_noise[..., None] / noise
        least_noise = least_noise[:, union]
    basis = Basis.on(segment.positions(index), inverse_noise, degree)
    level = y[..., y.shape[-1] // 2]  # taken out, so that a large constant part of y costs no digits
    y = (y - level[..., None]) * inverse_noise
    lower, upper = places.ends(segment)
    applied, q = basis.applied(places.functional, union, lower, upper), basis.values
    if places.functional == VALUE:  # on a sample, the recurrence would lose digits at a degree near `size`
        on = np.flatnonzero(places.centres() % 2 == 0)
        sample = union[on], places.centres()[on] // 2 - firsts[on]
        applied[..., on] = q[:, :, *sample] / np.broadcast_to(inverse_noise, q.shape[1:])[:, *sample]
    common, sound = slice(shared - 1, size), np.ones(len(places), dtype=bool)
    products = np.einsum("krus,rus->kru", q[..., common], y[..., common])[..., union]
    if shared > 1:
        window = union * shared + places.starts(size, segment.count) - firsts
        fringe = np.r_[: shared - 1, size : size + shared - 1]
        q, y = q[..., fringe], y[..., fringe]
        products = products + _held(q * y, window)
        lacked_by_some = np.nan_to_num(np.einsum("jrus,krus->rujk", q, q), nan=1)
        sound = np.linalg.eigvalsh(lacked_by_some)[..., -1].max(axis=0)[union] < 1 - _LEAST_EIGENVALUE
        with np.errstate(all="ignore"):  # a matrix that is not sound may be singular
            held = (_held(q[k:] * q[k], window) for k in range(degree + 1))
            lacked = np.moveaxis(lacked_by_some, (2, 3), (0, 1))
            _orthonormalise([part - lacked[k, k:][..., union] for k, part in enumerate(held)], products, applied)
        products[..., ~sound] = applied[..., ~sound] = 0
    found = products * applied
    if places.functional.order == 0:
        found[0] += level[:, union] * (upper - lower if places.functional.integral else 1)
    return found, applied * least_noise, sound


def _held(fringe: Array, window: Array) -> Array:
    """The sum over the samples that each window holds, of those at the two ends of its union that some lack."""
    *leading, unions, length = fringe.shape
    sums = np.zeros((*leading, unions, length // 2 + 1))
    np.cumsum(fringe[..., length // 2 :], axis=-1, out=sums[..., 1:])
    sums[..., -2::-1] += np.cumsum(fringe[..., length // 2 - 1 :: -1], axis=-1)
    return sums.reshape(*leading, -1).take(window, axis=-1)


def _orthonormalise(columns: list[Array], *vectors: Array) -> None:
    """Replace each vector v by C^-1 v, by Cholesky's method. `columns` holds the lower triangle of G - I."""
    for k, column in enumerate(columns):
        root = np.sqrt(1 + column[0])
        below = column[1:] / root
        for j, later in enumerate(columns[k + 1 :]):
            later -= below[j:] * below[j]
        for vector in vectors:
            vector[k] /= root
            vector[k + 1 :] -= below * vector[k]
