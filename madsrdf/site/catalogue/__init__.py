"""The SQLite catalogue. No other package knows its tables, which `schema.sql` describes.

Each module reads and writes the tables that it is named for. `database` opens a catalogue, `rows` has what the
readers are given, and `migrations` brings an older catalogue up to date.
"""
