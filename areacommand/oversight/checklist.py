# An area commander's duties, roughly in the order in which they arise.
DUTIES = [
    "Hear what the agencies' executives expect, fear and forbid",
    "Get their delegation of authority in writing",
    "If there are several of you, agree how you will work",
    "Delegate to each incident commander",
    "Set the schedule of meetings",
    "Choose where to work, and where the base is",
    "Appoint a small staff, and any specialists",
    "Read each incident's briefing and action plan",
    "Meet all the incident commanders together",
    "Compare their objectives, channels and airspace",
    "Name the critical resources, and set priorities for them",
    "Tell the executives where the facts will not allow what they want",
    "Settle how requests, releases and demobilization are approved",
    "Keep the log of decisions",
]
