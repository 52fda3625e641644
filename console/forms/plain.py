"""Forms that the browser itself posts, for those who are not signed in yet."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django import forms

from core.problems import NotFound, Problem


class PlainForm(forms.Form):
    # The status with which to show the form.
    status = 200

    @contextmanager
    def showing_refusals(self) -> Iterator[None]:
        """Put an action's refusal beside its field, and carry on after the block."""
        try:
            yield
        except NotFound:
            raise
        except Problem as problem:
            self.status, words = problem.status, problem.detail
            if problem.next_step != Problem.next_step:
                words += f" {problem.next_step}"
            self.add_error(problem.field if problem.field in self.fields else None, words)


class NewSignIn(PlainForm):
    username = forms.CharField(
        max_length=150,
        widget=forms.TextInput({"autocomplete": "username", "autocapitalize": "none"}),
    )
    password = forms.CharField(
        max_length=200,
        strip=False,
        help_text="At least 10 characters. A few words are easy to remember.",
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
    )
    password_again = forms.CharField(
        max_length=200, strip=False, widget=forms.PasswordInput({"autocomplete": "new-password"})
    )

    def clean(self) -> dict[str, Any]:
        again = self.cleaned_data.pop("password_again", None)
        if again and again != self.cleaned_data.get("password", again):
            self.add_error("password_again", "The two passwords differ.")
        return self.cleaned_data
