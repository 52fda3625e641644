"""One incident: its command, its people and resources, and its plans."""
