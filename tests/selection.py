"""A pytest plugin that decides which tests run, in what order, and in how many processes."""

import gc
import os
import sys
from pathlib import Path

import pytest
from _pytest import runner

# A test with one of these starts real processes, so it is slow unless it is marked `quick`.
SLOW_FIXTURES = {"installation", "chromium", "database_url", "template_installation"}
DATABASE_FIXTURES = {"db", "transactional_db"}

# The tests start the `macs` command many times. Without stored bytecode, each start would compile
# the whole project again.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
sys.dont_write_bytecode = False
# With the default thresholds, the garbage collector takes about a fifth of the time.
gc.set_threshold(50_000, 20, 20)


def pytest_addoption(parser):
    parser.addoption(
        "--quick",
        action="store_true",
        help="leave out the slow tests, unless tests are chosen by path or by marker",
    )
    parser.addoption(
        "--database-only",
        action="store_true",
        help="leave out the tests that do not use the suite's own database",
    )


def paths_are_named(config):
    return config.args_source == pytest.Config.ArgsSource.ARGS


def is_chosen_by_hand(config):
    return paths_are_named(config) or bool(config.option.markexpr)


def is_quick_run(config):
    return config.option.quick and not is_chosen_by_hand(config)


def uses_database(item):
    return bool(item.get_closest_marker("django_db") or DATABASE_FIXTURES & {*item.fixturenames})


def pytest_itemcollected(item):
    if SLOW_FIXTURES & {*item.fixturenames} and not item.get_closest_marker("quick"):
        item.add_marker("slow")


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(config, items):
    on_postgresql = os.environ.get("MACS_TEST_STORE") == "postgresql"

    def is_wanted(item):
        if item.get_closest_marker("postgresql") and not on_postgresql:
            item.add_marker(pytest.mark.skip(reason="this needs MACS_TEST_STORE=postgresql"))
            # The PostgreSQL pass runs it, so only someone who asked for it is told of a skip.
            if not is_chosen_by_hand(config):
                return False
        if config.option.database_only and not uses_database(item):
            return False
        return not (is_quick_run(config) and item.get_closest_marker("slow"))

    wanted = {item: is_wanted(item) for item in items}
    config.hook.pytest_deselected(items=[item for item in items if not wanted[item]])
    items[:] = [item for item in items if wanted[item]]

    # Each worker takes a whole file. Long files go first, so that the workers finish together.
    long_files = {
        item.path
        for item in items
        if item.get_closest_marker("slow") or item.get_closest_marker("quick")
    }
    items.sort(key=lambda item: item.path not in long_files)


def pytest_collection_finish():
    """What is imported by now lives until exit, so the collector need not search it again."""
    gc.freeze()


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_protocol(item, nextitem):
    return runner.pytest_runtest_protocol(item, nextitem)


# CPython keeps its call stack in 16 KiB blocks, and maps and unmaps one each time a call crosses an
# edge, which happens thousands of times in a test. Below an oversized frame, it takes a block with
# half a megabyte to spare. That saves about a fifth of the time.
pytest_runtest_protocol.__code__ = pytest_runtest_protocol.__code__.replace(co_stacksize=2**16)


@pytest.hookimpl(wrapper=True, optionalhook=True)
def pytest_xdist_auto_num_workers(config):
    workers = yield
    files = {Path(each.partition("::")[0]) for each in config.args}
    if all(each.is_file() for each in files):
        return 0 if len(files) == 1 else min(workers, len(files))
    if is_quick_run(config) or config.option.database_only:
        return workers
    # Tests of real processes spend much of their time waiting, which one more worker fills.
    return workers + 1


def pytest_terminal_summary(terminalreporter, config):
    if is_quick_run(config):
        terminalreporter.write_line("The slow tests were left out. `scripts/test --all` runs them.")
