"""From bytes to MARC records. `reading` is the way in, `repair` mends a record, and `record` is what results."""
