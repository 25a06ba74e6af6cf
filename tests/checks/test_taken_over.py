"""What moving in wrote, once the compiler has changed the inventory around it."""

from tests.support import lead, near


def test_an_own_process_does_not_make_the_newest_guidebook_outdated(compute):
    result = compute(options=lead('own_processes = ["casting"]'), activity="year,nfr,amount,unit\n2020,2C5,1,kt")
    assert not result.found("outdated-guidebook")
