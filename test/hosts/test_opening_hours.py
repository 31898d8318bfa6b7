"""The job openingHours. The tables' tests show that the hosts agree with the program."""

from datetime import datetime, timezone

import pytest

from rig.jobs import in_program

WEEK = "Tue-Fri 10-13 14:00-18:30, sat sun 20:00-2:00"


def ask(hours, at=None, fade=0, **more):
    return in_program("openingHours", {"hours": hours, "fade": fade, **({"at": at} if at else {})}, **more)


@pytest.mark.parametrize("hours, opened, closed", [
    (WEEK, ["tue 10:00", "fri 18:29", "sat 23:59", "sun 1:59", "mon 1:59"],
     ["tue 9:59", "wed 13:00", "fri 18:30", "sat 1:00", "sun 2:00", "mon 2:00", "mon 11:00"]),
    ("fri-mon 0-24", ["fri 0:00", "sun 12:00", "mon 23:59"], ["tue 0:00", "thu 23:59"]),
    ("always", ["wed 3:00"], []), ("never", [], ["wed 3:00"])])
def test_it_is_open_at_its_hours(hours, opened, closed):
    assert [ask(hours, at)["level"] for at in opened + closed] == [1] * len(opened) + [0] * len(closed)


def test_the_fades_lie_within_the_hours_and_not_at_midnight():
    times = ["sun 20:00", "sun 20:01", "sun 20:04", "mon 0:00", "mon 1:58", "mon 2:00"]
    assert [ask(WEEK, at, 240)["level"] for at in times] == [0, 0.25, 1, 1, 0.5, 0]


def test_it_reads_the_local_clock(monkeypatch):
    now = datetime.now(timezone.utc)
    monkeypatch.setenv("TZ", f"SHOW{now.hour - 12:+d}")
    day = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"][now.weekday()]
    assert ask(f"{day} 12-14")["open"] and not ask(f"{day} 14-12")["open"]


@pytest.mark.parametrize("word", ["10", "10-25", "10:60-12", "9-9", "t", "mon", "tue-", "10:0-12", "noon"])
def test_a_wrong_word_is_named(word):
    assert f"'{word}'" in ask(f"8-9 {word}", status=1)
