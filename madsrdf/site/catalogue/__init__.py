"""The SQLite catalogue. No other package knows its tables, which `schema.sql` describes.

`tables` reads and writes them, `database` opens a catalogue, `rows` has what readers are given, and `migrations`
brings an older catalogue up to date. `quality` is the file of findings beside it.
"""
