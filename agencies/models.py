"""Django needs this module. The models are in each capability's own `models.py`."""
