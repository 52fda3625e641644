"""The parts of a release's surface. Each is one file of a recording.

A part has `record()`, which describes the running product as JSON, and `breaks(recorded, today)`,
which says what has disappeared or become stricter. `today` is what `record()` returns now.
"""
