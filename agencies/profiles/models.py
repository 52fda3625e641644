from django.db import models

from agencies.profiles.presets import PRESETS, preset_choices
from agencies.profiles.profile import Profile


class FollowsProfile(models.Model):
    profile = models.CharField(
        max_length=40, choices=preset_choices, default="nims", help_text="One of `profiles/`."
    )
    profile_adjustments = models.JSONField(
        default=dict, blank=True, help_text="The settings that differ from that profile's."
    )

    class Meta:
        abstract = True

    @property
    def procedure(self) -> Profile:
        return PRESETS[self.profile].adjusted(self.profile_adjustments)
