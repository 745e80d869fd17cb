"""One walker: its equilibrium, and the entries of its matrix's powers at any time.

``chain`` keeps the work and picks a ``route`` to the powers: ``by_spectrum``, which is quick and is
fed by ``reversible``, ``slow_modes`` or ``spectrum``, or ``by_squaring``, which is safe.
``elimination`` and ``sparse_elimination`` solve a chain without subtracting, ``periods`` finds its
rhythm, ``powers`` takes its first steps, and ``eigenpairs`` serves users who ask for those.
"""
