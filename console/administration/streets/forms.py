from agencies.streets.models import StreetArea
from console.forms.catalog import Form, administrators

Form(
    "remove-streets",
    "Remove: {record}",
    calls="street-areas/end",
    about=StreetArea,
    offered_to=administrators,
    intro="These streets will leave the maps, the address search and travel times for everyone. "
    "To bring them back, load the file again.",
    button="Remove",
)
