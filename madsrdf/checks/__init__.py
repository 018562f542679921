"""What a cataloguer should mend. These rules look at one record; `site.read.checking` has those for the whole file."""
