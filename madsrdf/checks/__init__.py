"""What a cataloguer should mend. These rules look at one record; `site.checking` has those that need the file."""
