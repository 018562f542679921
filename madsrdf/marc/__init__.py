"""Bytes to MARC records: formats, encodings and damage."""
