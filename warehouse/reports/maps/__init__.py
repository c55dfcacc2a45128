"""Shapes for the report's maps: read from a user's file or known to us, matched, and drawn."""
