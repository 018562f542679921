"""A site as static files.

The `publisher` asks the app, through `rendering`, for each document, and writes it under one of the `file_names`.
Pages have their `page_links` turned into links to files. Beside them go the `search_index` and the `server_rules`.
"""
