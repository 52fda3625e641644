from console.information.forms import alerts, approving, centers, desk, drafting, publishing

__all__ = ["alerts", "approving", "centers", "desk", "drafting", "publishing"]
