"""What changed between two reports: of two periods, or with and without a what-if.

``matching`` finds each station again in the later report, ``sides`` says what each report is of and
whether the two are comparable, and ``run`` takes the differences.
"""

from bikemeet.comparison.run import Comparison, compare

__all__ = ["Comparison", "compare"]
