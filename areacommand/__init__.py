"""Area commands: oversight of incidents that each keep their own command."""
