"""Agencies, jurisdictions, people and resources: the records that exist before any incident."""
