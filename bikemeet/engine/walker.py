"""One random walker."""

from functools import cached_property

import numpy as np
import pandas as pd

from bikemeet.engine.errors import ChainError, PrecisionError
from bikemeet.engine.inputs import Matrix, read_matrix
from bikemeet.engine.precision import TOO_RARE
from bikemeet.engine.single import eigenpairs
from bikemeet.engine.single.chain import Chain
from bikemeet.engine.single.eigenpairs import Complex


class Walker:
    """An irreducible Markov chain, checked once, that keeps whatever is computed from it.

    Pass one ``Walker`` to several ``Walkers`` and they share its decomposition, whatever their
    number and mode.

    Parameters
    ----------
    matrix
        The chance of a move from the node of each row to that of each column: an array, a sparse
        array or a DataFrame.
    normalize
        Divide each row by its sum, as counts and rounded chances need.

    Attributes
    ----------
    nodes
        A DataFrame's labels, otherwise 0 to N - 1.

    Raises
    ------
    ChainError
        If the matrix is not square, finite, stochastic and irreducible, or has over 10,000 nodes.

    Examples
    --------
    >>> Walker([[0, 7, 0], [3, 0, 3], [0, 1, 0]], normalize=True).stationary.tolist()
    [0.25, 0.5, 0.25]
    """

    def __init__(self, matrix: Matrix, *, normalize: bool = False) -> None:
        values, self.nodes = read_matrix(matrix, normalize=normalize)
        values.flags.writeable = False
        self._chain = Chain(values)
        self._labelled = isinstance(matrix, pd.DataFrame)

    def __repr__(self) -> str:
        return f"<Walker on {len(self.nodes)} nodes>"

    @property
    def matrix(self) -> pd.DataFrame:
        """The transition matrix, with rows that sum to one. It is no copy, and cannot be changed.

        Examples
        --------
        >>> Walker([[1, 3], [2, 0]], normalize=True).matrix.loc[0].tolist()
        [0.25, 0.75]
        """
        return pd.DataFrame(self._chain.matrix, self.nodes, self.nodes, copy=False)

    @property
    def stationary(self) -> "pd.Series[float]":
        """The long-run share of steps spent at each node, accurate even where it is tiny.

        Raises
        ------
        PrecisionError
            If a share is too small for a float.

        Examples
        --------
        >>> Walker([[0.5, 0.5], [1e-30, 1]]).stationary.tolist()
        [2e-30, 1.0]
        """
        if self._chain.stationary.min() < np.finfo(np.float64).tiny:
            raise PrecisionError(TOO_RARE)
        return pd.Series(self._chain.stationary, self.nodes, name="stationary", copy=True)

    @property
    def period(self) -> int:
        """The number that divides the length of every round trip; 2 on a bipartite graph.

        Examples
        --------
        >>> Walker([[0, 1, 0], [0, 0, 1], [1, 0, 0]]).period
        3
        """
        return self._chain.period

    @property
    def eigenvalues(self) -> Complex:
        """All eigenvalues: 1, then by falling modulus, real part and imaginary part.

        Examples
        --------
        >>> Walker([[0.5, 0.5], [1, 0]]).eigenvalues.real.round(6).tolist()
        [1.0, -0.5]
        """
        return self._eigenpairs[0].copy()

    @property
    def eigenvectors(self) -> Complex:
        """The right eigenvectors, as columns of unit length in the order of ``eigenvalues``.

        Examples
        --------
        >>> abs(Walker([[0.5, 0.5], [1, 0]]).eigenvectors).round(3).tolist()
        [[0.707, 0.447], [0.707, 0.894]]
        """
        return self._eigenpairs[1].copy()

    @property
    def left_eigenvectors(self) -> Complex:
        """The left eigenvectors, as the rows of the inverse of ``eigenvectors``.

        Raises
        ------
        PrecisionError
            If the matrix is defective or nearly so.

        Examples
        --------
        >>> walker = Walker([[0.5, 0.5], [1, 0]])
        >>> abs(walker.left_eigenvectors @ walker.eigenvectors).round(6).tolist()
        [[1.0, 0.0], [0.0, 1.0]]
        """
        return eigenpairs.left_eigenvectors(self._eigenpairs[1])

    def leading_eigenvalues(self, count: int) -> Complex:
        """Return the first ``eigenvalues``, without paying for the others.

        Parameters
        ----------
        count
            How many, at most.

        Returns
        -------
        A complex array that begins with 1.

        Raises
        ------
        ChainError
            If ``count`` is below 1.

        Examples
        --------
        >>> Walker([[0, 1, 0], [0.5, 0, 0.5], [0, 1, 0]]).leading_eigenvalues(2).real.round(6)
        array([ 1., -1.])
        """
        if count < 1:
            raise ChainError(f"ask for at least one eigenvalue, not {count}")
        return eigenpairs.leading_eigenvalues(self._chain, count)

    @cached_property
    def _eigenpairs(self) -> tuple[Complex, Complex]:
        return eigenpairs.right_eigenpairs(self._chain)
