"""Reads tables as people really save them. Knows neither Django nor what the rows mean."""
