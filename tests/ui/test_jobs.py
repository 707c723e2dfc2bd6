import threading
import time

from PySide6.QtWidgets import QProgressBar


def endless(ended):
    def work(progress):
        try:
            while True:
                progress("Counting", 1, 4)
                time.sleep(0.005)
        finally:
            ended.set()

    return work


def test_progress_shows_and_stop_keeps_the_last_result(listener):
    before, ended, answers = listener.composition, threading.Event(), []
    listener.window.jobs.start(endless(ended), answers.append)
    listener.qtbot.waitUntil(lambda: listener.sees("Counting"))
    bar = listener.window.findChild(QProgressBar)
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


def test_closing_waits_for_the_worker(person):
    ended = threading.Event()
    person.window.jobs.start(endless(ended), print)
    person.qtbot.waitUntil(lambda: person.sees("Counting"))
    person.window.close()
    assert ended.is_set()


def test_an_unexpected_fault_ends_the_job_with_a_message(person):
    person.window.jobs.start(lambda _: 1 / 0, print)
    person.wait()
    assert person.sees("fault of its own: division by zero")
