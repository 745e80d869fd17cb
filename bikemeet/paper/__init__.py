"""The figures of Riascos and Sanders, "Mean encounter times for multiple random walkers on
networks", computed by the public engine.

``figures`` computes and writes them by number. ``two_walkers`` has figures 2 to 5,
``many_walkers`` 6 and 7, and ``bikes`` figure 8; ``bikemeet_reports.figures`` draws them.

>>> ratios = figure(7).table
>>> ratios.query("panel == 'a' and distance == 0")["ratio"].round(6).tolist()
[1.0, 2.0, 4.0, 8.0, 16.0]
"""

from bikemeet.paper.figures import figure, reproduce

__all__ = ["figure", "reproduce"]
