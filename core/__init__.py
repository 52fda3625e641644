"""What every layer builds on, knowing nothing of the fire service."""
