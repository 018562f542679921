"""From files to a changed catalogue. `loading` runs a load, and `workers` shares it among processes."""
