"""A site: a directory that holds a library's records, and all that is done with them.

`directory` is the way in, and `writing` makes each change all or nothing. The packages beneath do the work.
"""
