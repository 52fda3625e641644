from console.incident.forms import command, register, resources

__all__ = ["command", "register", "resources"]
