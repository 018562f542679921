"""HTTP itself: negotiation, caching, sub-paths, and limits on what runs at once."""
