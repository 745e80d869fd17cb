"""The whole distribution of a passage time: its chance by any time, and its quantiles.

To stand on j at time t, the walkers reach it first at some earlier time and then return. In
generating functions that convolution is a product, so the first passage has

    F(z) = P(i, j; z) / P(j, j; z),

and both are sums over time of the same products that give the mean. From the inside out:

- ``signals`` samples those products, in any mode;
- ``contours`` and ``flow_contour`` take them to values of z, and with ``band`` F back to time;
- ``renewal`` divides, and ``anywhere`` with ``projection`` does so for a meeting at any node;
- ``curves`` tries the contours that ``choice`` offers, and then ``stepping``;
- ``timing`` looks up times and searches for quantiles, and ``questions`` is the way in.
"""
