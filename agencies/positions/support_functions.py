from django.db import models


class SupportFunction(models.IntegerChoices):
    """The Emergency Support Functions (ESFs) of the National Response Framework."""

    TRANSPORTATION = 1, "ESF 1 Transportation"
    COMMUNICATIONS = 2, "ESF 2 Communications"
    PUBLIC_WORKS = 3, "ESF 3 Public Works and Engineering"
    FIREFIGHTING = 4, "ESF 4 Firefighting"
    PLANNING = 5, "ESF 5 Information and Planning"
    MASS_CARE = 6, "ESF 6 Mass Care, Housing and Human Services"
    LOGISTICS = 7, "ESF 7 Logistics"
    HEALTH = 8, "ESF 8 Public Health and Medical Services"
    SEARCH_AND_RESCUE = 9, "ESF 9 Search and Rescue"
    HAZMAT = 10, "ESF 10 Oil and Hazardous Materials Response"
    AGRICULTURE = 11, "ESF 11 Agriculture and Natural Resources"
    ENERGY = 12, "ESF 12 Energy"
    PUBLIC_SAFETY = 13, "ESF 13 Public Safety and Security"
    BUSINESS = 14, "ESF 14 Cross-Sector Business and Infrastructure"
    EXTERNAL_AFFAIRS = 15, "ESF 15 External Affairs"
