"""Several walkers at once: products of their probabilities, added up over time.

``team`` says what the mode means. ``moments`` forms Z from ``products``, at the times and weights
of ``step_sums`` or ``time_integrals``. ``direct`` is the other way, for few configurations: it
writes the joint chain out and solves it.
"""
