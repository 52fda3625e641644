# Importing core makes this package's old module names importable. See core/moved.py.
import core  # noqa: F401
