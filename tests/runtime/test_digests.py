from vobench.runtime.digests import digest_module

SOURCE = """
def order(graph, problem, *, width=0x10):
    class Key:
        pass
    return [f"{v!r:>{width}} é" for v in graph if v is not None]
"""


def digest_of(source, folder):
    (folder / "mine.py").write_text(source, encoding="utf-8")
    return digest_module("mine")


def test_comments_docstrings_and_formatting_do_not_count(here):
    reworded = '"""A module."""\n' + SOURCE.replace("0x10):", "16,\n):  # why\n    'A function.'")
    assert digest_of(reworded, here) == digest_of(SOURCE, here)


def test_code_counts(here):
    edits = [("0x10", "17"), ("0x10", "16.0"), ("0x10", "'0x10'"), ("is not", "is"), ("é", "e"), ("!r", ""), ("", "")]
    assert len({digest_of(SOURCE.replace(*edit), here) for edit in edits}) == len(edits)


def test_every_python_gives_the_same_digest(here):
    assert digest_of(SOURCE, here) == "465590c8fba00996"
