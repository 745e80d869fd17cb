"""The trips' days, places and names, which every model needs.

``inputs`` opens the trips, ``period`` finds their days, and ``layovers`` what bike ids show between
them. ``geography`` and ``districts`` know where stations are, ``lookup`` which one a user means,
``closures`` what happens without one, and ``ranking`` how to order them.
"""
