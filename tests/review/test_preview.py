import http.client
import re
import signal
import subprocess
import sys
import threading

import pytest

from browser import chromium
from caleta.review._preview import Preview
from toy_text import CHAPTER

PATIENCE_MS = 120_000


def test_a_save_reloads_the_page_and_an_error_does_not_stop_the_server(toy):
    command = [sys.executable, "-m", "caleta.cli", "preview", "toy"]
    with chromium() as browser, subprocess.Popen(command, cwd=toy.root, stdout=subprocess.PIPE, text=True) as server:
        try:
            page = browser.new_page()
            page.set_default_timeout(PATIENCE_MS)
            page.goto(re.search(r"http://127\.0\.0\.1:\d+/", server.stdout.readline())[0])
            page.get_by_text("La cuota es de 500 t").wait_for()

            toy.edit(CHAPTER, "Se desembarcaron", "`{python} 1 / 0`")
            assert f"{CHAPTER}:3: ZeroDivisionError" in page.get_by_role("alert").inner_text()
            assert page.get_by_text("La cuota es de 500 t").is_visible()

            toy.edit("reports/toy/assessment.py", "* 1,", "* 1.5,")
            toy.edit(CHAPTER, "1 / 0", "1")
            page.get_by_text("La cuota es de 750 t").wait_for()
            assert page.get_by_role("alert").count() == 0
            assert not (toy.root / "_output").exists()
        finally:
            server.send_signal(signal.SIGTERM)


@pytest.fixture
def server():
    with Preview(0) as opened:
        threading.Thread(target=opened.serve_forever, args=[0.01]).start()
        yield opened
        opened.shutdown()


@pytest.mark.parametrize(
    ("path", "host", "status"), [("/", "localhost", 200), ("/_quarto.yml", "localhost", 404), ("/", "other.test", 403)]
)
def test_only_the_draft_is_served_and_only_to_this_computer(server, path, host, status):
    assert server.server_address[0] == "127.0.0.1"
    connection = http.client.HTTPConnection(*server.server_address)
    connection.request("GET", path, headers={"Host": host})
    assert connection.getresponse().status == status
    connection.close()


def test_a_port_in_use_gets_one_message(toy, server):
    outcome = toy.run("preview", "toy", "--port", server.server_port)
    assert (outcome.status, "Choose another" in outcome.errors) == (2, True)
