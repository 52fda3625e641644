def measured(measure: str, value: float, unit: str, *, at_most: float, beside: str = "") -> bool:
    """Print one figure against its target, and say whether it is met."""
    is_met = value <= at_most
    verdict = "met" if is_met else "MISSED"
    print(
        f"{measure:52}{value:9,.1f} {unit:3} target {at_most:7,.1f}  {verdict:7}{beside}",
        flush=True,
    )
    return is_met
