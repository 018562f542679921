"""Taking things back: `undoing` the last load, and `erasing` a record from every file of a site."""
