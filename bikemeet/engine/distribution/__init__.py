"""The whole distribution of a passage time: its chance by any time, and its quantiles.

To stand on j at time t, the walkers reach it first at some earlier time and then return. In
generating functions that convolution is a product, so the first passage has

    F(z) = P(i, j; z) / P(j, j; z),

and both are sums over time of the same products that give the mean. ``signals`` samples those
products, ``contours`` and ``flow_contour`` take them to values of z and back to time, ``renewal``
divides, and ``anywhere`` solves the like equations for a first meeting at any node, with the help
of ``projection``. ``timing`` picks a contour for each doubling of time, and turns to ``stepping``
if none will do.
"""
