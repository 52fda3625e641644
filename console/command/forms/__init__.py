from console.command.forms import call_outs, reports, transfers

__all__ = ["call_outs", "reports", "transfers"]
