"""The embedded triple store: its snapshots, and running queries on them within limits."""
