"""Forms that send their contents to the API, so that its rights, rules and retries are theirs."""
