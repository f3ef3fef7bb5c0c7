"""The life of the private engine, and calls to a server."""

import _thread
import signal
import subprocess
import sys
import threading
import time
import urllib.parse
from pathlib import Path

import pandas
import pytest
from conftest import EXAMPLES

import adit
from adit import _java, _verbs

psutil = pytest.importorskip("psutil")


def engine():
    adit.tables()
    return psutil.Process(_verbs.private._engine._process.java.pid)


def wait_for(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def test_it_listens_on_loopback_and_wants_its_token():
    (address,) = [link.laddr for link in engine().net_connections() if link.status == "LISTEN"]

    assert address.ip.endswith("127.0.0.1")
    with pytest.raises(adit.AditError) as failure:
        adit.connect(f"127.0.0.1:{address.port}", token="guess").tables()
    assert failure.value.code == "UNAUTHORIZED"


def test_it_ends_with_a_killed_interpreter_though_a_forked_child_lives():
    script = """
import os, sys, adit
adit.tables()
if hasattr(os, "fork") and os.fork() == 0:
    sys.stdin.read()
    os._exit(0)
print(adit._verbs.private._engine._process.java.pid, flush=True)
sys.stdin.read()
"""
    package = Path(adit.__file__).parents[1]
    with subprocess.Popen(
        [sys.executable, "-c", script], cwd=package, stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as python:
        java = psutil.Process(int(python.stdout.readline()))
        python.kill()

        def has_ended():
            try:
                return java.status() == psutil.STATUS_ZOMBIE
            except psutil.NoSuchProcess:
                return True

        wait_for(has_ended)


def test_a_dead_engine_is_reported_and_replaced(insurance):
    before = adit.describe(insurance).rows
    engine().kill()
    _verbs.private._engine._process.java.wait()

    with pytest.warns(adit.AditWarning, match="started another"):
        assert adit.describe(insurance).rows.equals(before)


def test_long_work_shows_progress_and_an_interrupt_cancels_it(insurance, monkeypatch, capsys):
    java, shown = engine(), []
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    # A shell's background job starts with interrupts ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)

    def interrupt():
        wait_for(lambda: shown.append(capsys.readouterr().err) or any(shown))
        _thread.interrupt_main()

    threading.Thread(target=interrupt).start()
    with pytest.raises(KeyboardInterrupt):
        adit.generate("agrawal", rows=200_000_000)

    assert " s" in "".join(shown)
    wait_for(lambda: java.cpu_percent(0.3) < 10)
    assert engine().pid == java.pid


def test_the_workbench_knows_a_frame(insurance):
    address = urllib.parse.urlsplit(adit.open(insurance, browser=False).url)
    place = dict(urllib.parse.parse_qsl(address.fragment))
    for size in range(1, 12):
        adit.describe(insurance.head(size))

    page = adit.connect(address.netloc, token=place["token"])

    assert page.describe(place["table"]).summary["rows"] == len(insurance)


def test_a_server_gets_frames_and_files_and_frames_again_when_it_has_dropped_them(insurance, tmp_path):
    options = ["serve", "--port", "0", "--data", tmp_path / "served", "--cache-size", "0"]
    environment = _java.environment() | {"ADIT_TOKEN": "sésame"}
    with subprocess.Popen(
        [*_java.command("Main", []), *options], stdout=subprocess.PIPE, env=environment, text=True
    ) as serving:
        try:
            text_port, address = (serving.stdout.readline().split()[-1] for _ in range(2))
            server = adit.connect(address, token="sésame")
            expected = adit.rules(insurance, target="accident=yes").rows
            (tmp_path / "parts").mkdir()
            for number, part in enumerate((insurance[:9], insurance[9:])):
                part.to_csv(tmp_path / "parts" / f"{number}.csv", index=False)
            server.load(insurance, as_="stored")

            for source in (insurance, EXAMPLES / "insurance.csv", tmp_path / "parts", "stored"):
                assert server.rules(source, target="accident=yes").rows.equals(expected)
            for number in range(17):
                adit.connect(address, token="sésame").describe(pandas.DataFrame({"n": [number]}))
            assert server.rules(insurance, target="accident=yes").rows.equals(expected)
            with pytest.raises(adit.AditError, match="text port"):
                adit.connect(text_port).tables()
        finally:
            serving.kill()


def test_the_example_notebook_runs():
    nbclient, nbformat = pytest.importorskip("nbclient"), pytest.importorskip("nbformat")
    notebook = nbformat.read(EXAMPLES / "notebook.ipynb", as_version=4)
    notebook.cells.insert(
        0, nbformat.v4.new_code_cell(f"import sys; sys.path.insert(0, {str(Path(adit.__file__).parents[1])!r})")
    )

    nbclient.NotebookClient(notebook, resources={"metadata": {"path": EXAMPLES}}).execute()

    drawn = [
        output["data"].get("text/html", "")
        for cell in notebook.cells
        for output in cell.get("outputs", [])
        if "data" in output
    ]
    assert any("carprice &gt;= 50000" in html for html in drawn)
