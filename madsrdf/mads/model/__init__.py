"""A MADS record as the rest of the program reads it: its headings, attributes and numbers."""
