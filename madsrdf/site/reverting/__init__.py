"""Taking things back: `undoing` the last load, and `erasing` a record from the catalogue and the other `files`."""
