"""Bikes as walkers on the transition matrix W.

``chains`` makes a Markov chain of each network, ``encounters`` asks the engine when bikes meet, and
``rates`` turns steps into hours and days. ``intervals`` and ``bottleneck`` say how far to trust the
answers, and ``wording`` puts a meeting into sentences.
"""
