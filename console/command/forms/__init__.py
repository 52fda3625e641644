from console.command.forms import call_outs, complexes, reports, transfers

__all__ = ["call_outs", "complexes", "reports", "transfers"]
