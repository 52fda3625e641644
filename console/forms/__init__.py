"""Console forms. They submit to the API, so they share its permissions, rules and retries."""
