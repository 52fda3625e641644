def measured(measure: str, value: float, unit: str, *, at_most: float, beside: str = "") -> bool:
    """Print a measurement next to its target, and return whether the target is met."""
    is_met = value <= at_most
    verdict = "met" if is_met else "MISSED"
    print(
        f"{measure:52}{value:9,.1f} {unit:3} target {at_most:7,.1f}  {verdict:7}{beside}",
        flush=True,
    )
    return is_met
