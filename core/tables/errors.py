class TableError(ValueError):
    """The file as a whole cannot be used. The message says why and what to do."""


class CellError(ValueError):
    """One value cannot be read. The message says why and what to do."""
