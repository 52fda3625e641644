from concurrent.futures import ThreadPoolExecutor, wait

from core.web import write_priority
from core.web.write_priority import WritePriority


def test_a_redraw_waits_for_the_writes_ahead_of_it_and_not_for_later_ones(monkeypatch):
    monkeypatch.setattr(write_priority, "MAX_WAIT_SECONDS", 600)
    way = WritePriority()
    with ThreadPoolExecutor(1) as threads:
        (ahead := way.taken()).__enter__()
        redraw = threads.submit(way.give_way)
        assert wait([redraw], timeout=0.5).not_done
        with way.taken():
            ahead.__exit__(None, None, None)
            redraw.result(timeout=60)


def test_a_long_write_loses_its_right_of_way():
    way = WritePriority()
    with ThreadPoolExecutor(1) as threads, way.taken():
        assert threads.submit(way.give_way).exception(timeout=60) is None
