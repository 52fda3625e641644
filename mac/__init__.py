"""Multi-agency coordination: what spans incidents."""
