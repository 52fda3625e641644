def test_a_reply_goes_back_to_the_sender_under_the_first_message(start, cast):
    fire, said = start(), {"subject": "Fuel", "text": "When?"}
    assert fire.refuses_to_add("general-messages", **said) == "required"
    first = fire.add("general-messages", cast.member, to_person=cast.commander.person, **said)
    answer = fire.act("general-messages", first, "reply", cast.commander, text="Noon")
    thanks = fire.act("general-messages", answer["id"], "reply", cast.member, text="Thanks")
    assert [(each["to_name"], each["in_reply_to"]) for each in (answer, thanks)] == [
        ("member", first),
        ("commander", first),
    ]


def test_a_message_is_not_sent_to_someone_who_could_never_read_it(start, cast):
    message = {"to_person": cast.outsider.person, "subject": "Fuel", "text": "When?"}
    assert start().refuses_to_add("general-messages", **message) == "invalid"
