"""A site's data as files: dumps, their description in VoID, and CSV."""
