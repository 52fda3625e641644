"""The web pages, and the demo exercise."""
