"""The Flask app, with a blueprint for each protocol."""
