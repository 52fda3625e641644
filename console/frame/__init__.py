"""The foundation shared by every console page."""
