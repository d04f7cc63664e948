"""Waiting for another process by what it has done, never by how long it should take."""
import time


def wait_for(condition, what="a condition", seconds=60, pause=0.02):
    """Polls until condition() is true, and returns what it gave."""
    deadline = time.monotonic() + seconds
    while not (outcome := condition()):
        assert time.monotonic() < deadline, f"timed out waiting for {what}"
        time.sleep(pause)
    return outcome
