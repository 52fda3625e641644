"""The codes of CAP 1.2, and of its IPAWS profile."""

# The SAME codes that local authorities use, each with its name and its CAP category.
EVENTS = {
    "EVI": ("Evacuation Immediate", "Safety"),
    "SPW": ("Shelter in Place Warning", "Safety"),
    "FRW": ("Fire Warning", "Fire"),
    "HMW": ("Hazardous Materials Warning", "CBRNE"),
    "CDW": ("Civil Danger Warning", "Safety"),
    "CEM": ("Civil Emergency Message", "Safety"),
    "LAE": ("Local Area Emergency", "Safety"),
    "LEW": ("Law Enforcement Warning", "Security"),
    "TOE": ("911 Telephone Outage Emergency", "Infra"),
}
# An AI model wrote these, so have a Spanish speaker review them.
SPANISH_EVENTS = {
    "EVI": "Evacuación inmediata",
    "SPW": "Aviso de refugio en el lugar",
    "FRW": "Aviso de incendio",
    "HMW": "Aviso de materiales peligrosos",
    "CDW": "Aviso de peligro civil",
    "CEM": "Mensaje de emergencia civil",
    "LAE": "Emergencia local",
    "LEW": "Aviso de las autoridades policiales",
    "TOE": "Interrupción del servicio 911",
}
RESPONSES = ["Evacuate", "Shelter", "Prepare", "Execute", "Avoid", "Monitor", "AllClear", "None"]
# The response that an event's name implies, for the events that imply one.
IMPLIED_RESPONSES = {"EVI": "Evacuate", "SPW": "Shelter"}
URGENCIES = ["Immediate", "Expected", "Future", "Past", "Unknown"]
SEVERITIES = ["Extreme", "Severe", "Moderate", "Minor", "Unknown"]
CERTAINTIES = ["Observed", "Likely", "Possible", "Unlikely", "Unknown"]
IMMINENT_THREAT = "Imminent Threat"
HANDLINGS = [IMMINENT_THREAT, "Public Safety"]
# The maximum number of characters in each wireless alert text.
MAX_WIRELESS_LENGTHS = {"wireless_text": 90, "wireless_long_text": 360}
# The languages that a wireless alert carries.
WIRELESS_LANGUAGES = {"en": "en-US", "es": "es-US"}
