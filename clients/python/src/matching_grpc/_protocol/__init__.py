"""The messages of matching.v1, and how they are written and read."""
