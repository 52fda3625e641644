"""Reads tables as users really save them. It does not depend on Django or on what rows mean."""
