"""What `check` and `solve --arcs` say of an ordering."""

import json

import pytest


@pytest.fixture(autouse=True)
def graph(here):
    (here / "g.csv").write_text("winner,loser,weight\n1,2,5\n2,3,6\n3,1,2\n")


def test_check_says_when_the_reverse_is_better(here, command):
    (here / "order.txt").write_text("3 2 1\n")
    assert "The reverse ordering scores better: 2." in command("check g.csv order.txt")[1]
    result = json.loads(command("check g.csv order.txt --json")[1])
    assert (result["value"], result["reverse_value"]) == (11, 2)
    (here / "order.txt").write_text("1 2 3\n")
    assert "reverse" not in command("check g.csv order.txt")[1]


@pytest.mark.parametrize(
    ("text", "token"), [("0 1 2\nEND\n", "'END' is not a vertex of the graph (line 2)"), ("(2, [1, 2, 3])\n", "'(2'")]
)
def test_check_names_the_token_that_it_cannot_read(here, command, text, token):
    (here / "order.txt").write_text(text)
    status, _, message = command("check g.csv order.txt")
    assert status == 1
    assert token in message


def test_arcs_come_with_their_weights(command):
    assert "3 -> 1, weight 2" in command("solve g.csv --arcs")[1]
    assert json.loads(command("solve g.csv --arcs --json")[1])["feedback_weights"] == [2]
