"""MARC authority records to MADS XML, and MADS XML as the rest of the program reads it."""
