"""One module for each file format, and the code that splits XML and JSON files into records."""
