"""Many linear systems whose matrices are mixtures of the same few, solved in one small subspace.

Their solutions are much alike, so a basis that grows by the residuals of some soon serves all.
Only sums of each solution are wanted. With the residuals of the transposed systems in the basis
too, the error of a sum is at most the product of two residuals, and falls twice as fast.
"""

import numpy as np

from bikemeet.engine.arrays import Floats, Numbers

_ALWAYS_WHOLE = 40
_POINTS_TRIED, _NEW_VECTORS = 12, 24
_SETTLED, _RIDGE = 1e-11, 1e-14
_FLOATS_IN_A_BATCH = 2**21


class Projection:
    """Solves f (L + the sum of weights * matrices) = limit * shares + arrivals, for f @ sums.

    Each row of L is limit * shares too. That may dwarf the rest, so it is kept to a coordinate of
    its own, the first.

    Scaled by the roots of the ``shares``, a chain's resolvent has a positive real part, and so
    has every projection of it: none is singular.
    """

    def __init__(self, shares: Floats, sums: Floats) -> None:
        self._total, self._roots = shares.sum(), np.sqrt(shares / shares.sum())
        self._sums = self._roots[:, None] * sums
        spanned = np.column_stack([self._roots, self._sums[:, 1:]])
        whole = len(shares) <= _ALWAYS_WHOLE
        self._basis = np.linalg.qr(spanned, "complete" if whole else "reduced")[0]
        self._basis[:, 0] = self._roots
        self._matrices: list[Floats] = []
        self._right = self._left = np.empty((0, *self._basis.shape))

    def add(self, matrices: Floats) -> None:
        """Take more matrices, which are scaled in place."""
        matrices *= self._roots[:, None]
        matrices /= self._roots
        self._matrices += list(matrices)
        self._right = np.concatenate([self._right, matrices @ self._basis])
        self._left = np.concatenate([self._left, matrices.transpose(0, 2, 1) @ self._basis])

    def solve(self, limit: Numbers, weights: Numbers, arrivals: Numbers) -> Numbers:
        """Return the sums of f; each argument has a row for each system."""
        limit, arrivals = limit * self._total, arrivals / self._roots
        ranked = np.argsort(-abs(limit), kind="stable")
        spaced = np.geomspace(1, len(limit), _POINTS_TRIED).astype(int) - 1
        tried = ranked[np.unique([*spaced, *np.linspace(0, len(limit) - 1, 6).astype(int)])]
        while self._improve(limit[tried], weights[tried], arrivals[tried]):
            pass
        small, sums = self._basis.T @ self._right, self._basis.T @ self._sums
        batches = np.array_split(ranked, 1 + len(limit) * len(sums) ** 2 // _FLOATS_IN_A_BATCH)
        passage = np.empty((len(limit), sums.shape[1]), dtype=np.complex128)
        for rows in batches:
            _, solutions = self._projected(small, limit[rows], weights[rows], arrivals[rows])
            passage[rows] = solutions[:, :, 0] @ sums
        return passage

    def _projected(
        self, small: Floats, limit: Numbers, weights: Numbers, arrivals: Numbers
    ) -> tuple[Numbers, Numbers]:
        """Return the systems within the basis, and their solutions."""
        systems, wanted = _mixed(weights, small), arrivals @ self._basis
        # Where slow modes dwarf the others these are lost in rounding, and must not vanish.
        np.einsum("pii->pi", systems)[:] += _RIDGE * abs(systems.trace(axis1=1, axis2=2))[:, None]
        systems[:, 0, 0] += limit
        wanted[:, 0] += limit
        return systems, np.linalg.solve(systems.transpose(0, 2, 1), wanted[:, :, None])

    def _improve(self, limit: Numbers, weights: Numbers, arrivals: Numbers) -> bool:
        """Add what the basis lacks most; say whether there was anything."""
        basis = self._basis
        if basis.shape[1] == len(basis):
            return False
        systems, rows = self._projected(basis.T @ self._right, limit, weights, arrivals)
        columns = np.linalg.solve(systems, basis.T @ self._sums)
        # The sums and the limit lie within the basis, so they leave no residual.
        left = self._outside(_mixed(weights, self._left) @ rows - arrivals[:, :, None])
        right = self._outside(_mixed(weights, self._right) @ columns)
        sizes = [np.linalg.norm(side, axis=(1, 2)) for side in (left, right)]
        doubt = sizes[0] * sizes[1] * abs(limit / limit[0])
        unit = np.linalg.norm(self._sums) / np.linalg.norm(columns, axis=(1, 2)).max()
        if not (lacking := doubt > _SETTLED * unit).any():
            return False
        lacks = [
            np.hstack(side[lacking] * (np.sqrt(doubt[lacking]) / size[lacking])[:, None, None])
            for side, size in zip((left, right), sizes, strict=True)
        ]
        parts = np.hstack([part for side in lacks for part in (side.real, side.imag)])
        vectors, strengths, _ = np.linalg.svd(parts, full_matrices=False)
        room = min(_NEW_VECTORS, len(basis) - basis.shape[1])
        new = vectors[:, strengths > 1e-4 * strengths[0]][:, :room]
        new = np.linalg.qr(np.hstack([basis, new]))[0][:, basis.shape[1] :]
        self._basis = np.hstack([basis, new])
        self._right = np.dstack([self._right, [matrix @ new for matrix in self._matrices]])
        self._left = np.dstack([self._left, [matrix.T @ new for matrix in self._matrices]])
        return True

    def _outside(self, vectors: Numbers) -> Numbers:
        rest: Numbers = vectors - self._basis @ (self._basis.T @ vectors)
        return rest


def _mixed(weights: Numbers, arrays: Floats) -> Numbers:
    return np.tensordot(weights.real, arrays, 1) + 1j * np.tensordot(weights.imag, arrays, 1)
