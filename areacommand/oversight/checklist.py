# An area commander's duties, roughly in the order in which they arise.
DUTIES = [
    "Get the agency executives' expectations, concerns and constraints",
    "Get their delegation of authority in writing",
    "In a unified area command, agree on how the commanders will work together",
    "Delegate authority to each incident commander",
    "Set the meeting schedule",
    "Choose locations for the area command and its base",
    "Appoint a small staff, and any specialists",
    "Read each incident's briefing and action plan",
    "Meet with all the incident commanders together",
    "Compare their objectives, channels and airspace",
    "Identify the critical resources, and set priorities for them",
    "Tell the executives if any of their expectations cannot be met",
    "Decide how requests, releases and demobilization are approved",
    "Keep a decision log",
]
