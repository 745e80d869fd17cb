"""From the sums Z to the answers, each by the first route whose rounding error is small enough.

``passage`` has the central formula: the mean and spread of the time to reach a configuration.
``first_meeting`` and ``global_time`` build on it. ``one_walker``, ``forced_arrivals`` and
``occupation`` answer what needs no Z: a lone walker, an arrival that is certain, and one moment.
"""
