"""What exists before any incident."""
