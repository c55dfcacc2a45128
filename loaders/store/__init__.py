"""The schema `store`, and the only code that writes to it."""
