"""The pages: a report, a comparison and an outlook, each one HTML file with a map.

``report_page`` is the place to start. ``layers`` and ``plots`` hold what is drawn, ``templates``
the sentences, and ``scripts`` what happens in the browser.
"""
