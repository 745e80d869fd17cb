"""From paths and frames to tables of text.

``discovery`` and ``archives`` find the files, ``conversion`` and ``frames`` rewrite other formats
as CSV, ``encodings`` and ``header_rows`` open a table, ``pieces`` cuts a large one, and ``tidying``
goes through an untidy one.
"""
