"""From the ways that trips and tables spell stations to one list of them.

``resolution`` leads: ``keys`` and ``strays`` check the tables against the trips, ``directory``
looks labels up, ``identity`` groups them into docks, and ``account`` says what each table gave.
``locating`` comes before all that, for trips that have only coordinates.
"""
