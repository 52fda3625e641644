from console.incident.forms import command, planning, register, resources

__all__ = ["command", "planning", "register", "resources"]
