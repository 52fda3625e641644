"""The foundation that every other layer builds on. It contains no emergency management logic."""
