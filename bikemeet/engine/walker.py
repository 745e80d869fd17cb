"""One random walker."""

from functools import cached_property

import pandas as pd

from bikemeet.engine.errors import ChainError
from bikemeet.engine.inputs import Matrix, read_matrix
from bikemeet.engine.single import eigenpairs
from bikemeet.engine.single.chain import Chain
from bikemeet.engine.single.eigenpairs import Complex


class Walker:
    """An irreducible Markov chain, checked once, that keeps whatever is computed from it.

    ``matrix`` is an array, a sparse array or a DataFrame whose rows sum to one. Nodes are a
    DataFrame's labels, otherwise 0 to N - 1. Pass one ``Walker`` to several ``Walkers`` and they
    share its decomposition, whatever their number and mode.

    >>> walker = Walker([[0, 1, 0], [0.5, 0, 0.5], [0, 1, 0]])
    >>> walker.stationary.tolist(), walker.period
    ([0.25, 0.5, 0.25], 2)
    >>> walker.leading_eigenvalues(2).real.round(6).tolist()
    [1.0, -1.0]
    """

    def __init__(self, matrix: Matrix) -> None:
        values, self.nodes = read_matrix(matrix)
        self._chain = Chain(values)
        self._labelled = isinstance(matrix, pd.DataFrame)

    def __repr__(self) -> str:
        return f"<Walker on {len(self.nodes)} nodes>"

    @property
    def stationary(self) -> "pd.Series[float]":
        """The long-run share of steps spent at each node, accurate even where it is tiny."""
        return pd.Series(self._chain.stationary, self.nodes, name="stationary", copy=True)

    @property
    def period(self) -> int:
        """The number that divides the length of every round trip; 2 on a bipartite graph."""
        return int(self._chain.classes.max()) + 1

    @property
    def eigenvalues(self) -> Complex:
        """All eigenvalues: 1, then by falling modulus, real part and imaginary part."""
        return self._eigenpairs[0].copy()

    @property
    def eigenvectors(self) -> Complex:
        """The right eigenvectors, as columns of unit length in the order of ``eigenvalues``."""
        return self._eigenpairs[1].copy()

    @property
    def left_eigenvectors(self) -> Complex:
        """The left eigenvectors, as the rows of the inverse of ``eigenvectors``.

        Raises ``PrecisionError`` if the matrix is defective or nearly so.
        """
        return eigenpairs.left_eigenvectors(self._eigenpairs[1])

    def leading_eigenvalues(self, count: int) -> Complex:
        """Return up to ``count`` of the first ``eigenvalues``, without paying for the others."""
        if count < 1:
            raise ChainError(f"ask for at least one eigenvalue, not {count}")
        return eigenpairs.leading_eigenvalues(self._chain, count)

    @cached_property
    def _eigenpairs(self) -> tuple[Complex, Complex]:
        return eigenpairs.right_eigenpairs(self._chain)
