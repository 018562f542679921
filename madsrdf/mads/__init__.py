"""MADS, the only model of an authority.

`from_marc` makes it, `from_xml` takes it from elsewhere, and `model` reads it for the rest of the program.
"""
