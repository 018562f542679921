"""The SQLite catalogue. No other package knows its tables, which `schema.sql` describes."""
