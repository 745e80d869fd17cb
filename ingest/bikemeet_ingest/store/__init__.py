"""A folder of Parquet parts with a manifest: files parsed once, to be analysed many times.

``manifest`` is the table of contents and ``folder`` changes the files safely. ``parts`` makes and
judges one part, and ``checking`` a whole store. ``intake`` decides what each given file means for
the store, and ``adding`` carries that out. ``memo`` keeps the work that all filters share. The
format is in docs/store.md.
"""
