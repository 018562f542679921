"""What a cataloguer should mend. These rules look at one record; `site.quality` has those for the whole file."""
