"""Multi-agency coordination: everything that spans more than one incident."""
