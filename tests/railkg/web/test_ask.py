import pytest

import railkg


def test_the_reply_is_the_librarys_own(server, served_shelf):
    question = "What does Rule 14 say?"
    reply = server.get("/api/ask", params={"q": question}).raise_for_status().json()
    assert reply == railkg.Library(served_shelf.path).ask(question).as_dict()


@pytest.mark.parametrize(
    ("parameters", "status"),
    [({}, 400), ({"q": " "}, 400), ({"q": "a" * 1001}, 413), ({"q": "Rule 14", "book": "no-such-book"}, 400)],
)
def test_a_bad_question_gets_one_line(server, parameters, status):
    response = server.get("/api/ask", params=parameters)
    assert (response.status_code, response.text.count("\n")) == (status, 1)
