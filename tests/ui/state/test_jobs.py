import threading
import time
from dataclasses import replace

import pytest

from seqdiv_gui.engine.search import cooling
from seqdiv_gui.model.composing.compose import compose


def endless(ended):
    def work(job):
        try:
            while True:
                job.progress("Counting", 1, 4)
                time.sleep(0.005)
        finally:
            ended.set()

    return work


def test_progress_shows_and_stop_keeps_the_last_result(listener):
    before, ended, answers = listener.composition, threading.Event(), []
    listener.window.jobs.start(endless(ended), answers.append)
    listener.qtbot.waitUntil(lambda: listener.sees("Counting"))
    bar = listener.named("Working")
    assert bar.value() / bar.maximum() == 0.25

    listener.click("Stop")
    assert ended.wait(10)
    listener.qtbot.wait(20)
    assert (answers, bar.isVisible(), listener.window.notice.isVisible()) == ([], False, False)
    assert listener.composition is before


def test_a_late_answer_is_ignored(person):
    jobs, release, answers = person.window.jobs, threading.Event(), []
    jobs.start(lambda _: release.wait(10) and "old", answers.append)
    jobs.start(lambda _: threading.current_thread() is threading.main_thread(), answers.append)
    person.wait()
    release.set()
    jobs.shut_down()
    person.qtbot.wait(20)
    assert answers == [False]


def test_closing_waits_for_the_worker(listener):
    person, ended = listener, threading.Event()
    person.window.jobs.start(endless(ended), print)
    person.qtbot.waitUntil(lambda: person.sees("Counting"))
    person.window.close()
    assert ended.is_set()


def test_an_unexpected_fault_ends_the_job_with_a_message(person):
    person.window.jobs.start(lambda _: 1 / 0, print)
    person.wait()
    assert person.sees("fault of its own: division by zero")


@pytest.fixture
def improving(listener, monkeypatch):
    """A search that will not end by itself. Gives the composition from before it."""
    monkeypatch.setattr(cooling, "_MOVES", {1: 1e10})
    before = listener.composition
    listener.button("Varied (max)").click()
    listener.qtbot.waitUntil(lambda: listener.sees("Improving"))
    return before


def test_fast_shows_first_and_stop_keeps_something_better_in_one_step(listener, improving):
    shown = listener.composition
    fast = compose(shown.library, replace(shown.recipe, method="fast"))
    assert shown.sessions == fast.sessions
    listener.click("Stop")
    assert listener.composition.inter > fast.inter
    best = listener.composition
    listener.click("Undo")
    assert listener.composition is improving
    listener.click("Redo")
    assert listener.composition.sessions == best.sessions


def test_an_edit_or_an_undo_is_never_overwritten_by_a_later_answer(listener, improving):
    listener.button("Undo").click()
    assert not listener.window.jobs.busy
    listener.window.jobs.shut_down()
    listener.qtbot.wait(20)
    assert listener.composition is improving


def test_the_lists_hold_still_once_they_are_touched(listener, improving):
    listener.select(listener.board, 1)
    assert not listener.window.jobs.busy
