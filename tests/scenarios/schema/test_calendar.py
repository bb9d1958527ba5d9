from datetime import date

import pytest

from orgcast.scenarios.schema import Calendar


def test_dates_skip_weekends_and_holidays():
    calendar, saturday = Calendar(holidays=(date(2027, 3, 8),)), date(2027, 2, 27)
    assert calendar.start_date(saturday, 0) == date(2027, 3, 1)
    assert calendar.finish_date(saturday, 5) == date(2027, 3, 5)
    assert (
        calendar.finish_date(saturday, 5.1) == calendar.start_date(saturday, 5) == date(2027, 3, 9)
    )
    assert calendar.days_before(saturday, date(2027, 3, 9)) == 5
    assert calendar.days_through(saturday, date(2027, 3, 9)) == 6
    assert calendar.finish_date(saturday, 1e12) == date.max


@pytest.mark.parametrize(
    "week", ["sun-tue", "Sunday to Tuesday", "sun, mon, tues", ["SUN", "mon-tue"]]
)
def test_ways_to_write_a_week(week):
    assert Calendar(week=week).week == ("sun", "mon", "tue")
