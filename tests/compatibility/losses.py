def losses(recorded, today, where=""):
    """What nested dictionaries and lists once held, and no longer do. Order does not matter."""
    for name in recorded:
        path = f"{where}: {name}" if where else name
        if name not in today:
            yield f"{path} is gone"
        elif isinstance(recorded, dict):
            if isinstance(recorded[name], dict | list):
                yield from losses(recorded[name], today[name], path)
            elif recorded[name] != today[name]:
                yield f"{path} was {recorded[name]}, and is now {today[name]}"
