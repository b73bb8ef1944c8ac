"""Files of the kinds that people have, which must be read right or refused with a remedy that works."""

import csv
import re
import shlex
from pathlib import Path

import numpy as np
import pytest

from vobench import read_graph, solve

FILES = Path(__file__).with_name("files")
CASES = list(csv.DictReader((FILES / "expected.csv").read_text().splitlines()))
CYCLE = {("ash", "box"): 1, ("box", "cob"): 1, ("cob", "ash"): 1}
WEIGHED = {("ash", "box"): 3, ("box", "cob"): 4, ("cob", "ash"): 2}
CHAIN = {("ash", "box"): 1, ("box", "cob"): 1}
ABC = {("a", "b"): 3, ("a", "c"): 2, ("b", "c"): 2, ("c", "a"): 1, ("c", "b"): 1}


def check_remedies(path, message):
    """Each must give the graph that the message says it gives."""
    for flags, n, m in re.findall(r"`(--.*)`: (\d+) vertices, (\d+)", message):
        words = shlex.split(flags.replace("--unweighted", "--weighted ''"))
        graph = read_graph(path, **{flag[2:]: value for flag, value in zip(words[::2], words[1::2], strict=True)})
        assert (len(graph), graph.number_of_edges()) == (int(n), int(m))
    untried = message.partition("What each of these would give")[0].partition(" It starts:")[0]
    assert "--" not in untried.replace("-->", "")


def sample(case, **how):
    flags = {"--unweighted": {"weighted": False}, "--undirected": {"directed": False}, "": {}}[case["flags"]]
    return read_graph(FILES / case["file"], **flags | how)


@pytest.mark.parametrize("case", [case for case in CASES if not case["refusal"]], ids=lambda case: case["file"])
def test_samples_that_are_read(case):
    graph = sample(case)
    assert (len(graph), solve(graph, case["problem"]).value) == (int(case["vertices"]), float(case["value"]))
    for how in ({"weighted": False}, {"directed": True}, {"directed": False}):
        assert sample(case, **how).graph["format"] == graph.graph["format"]


@pytest.mark.parametrize("case", [case for case in CASES if case["refusal"]], ids=lambda case: case["file"])
def test_samples_that_are_refused(case):
    with pytest.raises(ValueError, match=case["refusal"]) as refusal:
        solve(sample(case), case["problem"])
    message = str(refusal.value)
    assert "truncated" not in message
    if case["refusal"] == "--reader":
        assert (FILES / case["file"]).read_text().splitlines()[0] in message
        assert "would give" not in message
    if case["refusal"] != "undirected":
        check_remedies(FILES / case["file"], message)


@pytest.mark.parametrize(
    ("file", "flags"),
    [
        ("low_high.txt", {"directed": False}),
        ("first_edge_like_counts.edges", {"format": "edgelist"}),
        ("three.data", {"format": "counted_edgelist"}),
        ("league.csv", {"format": "matches"}),
        ("messages.txt", {"columns": "1,2"}),
        ("trio.sif", {"columns": "1,3"}),
    ],
)
def test_an_offered_flag_gives_the_right_value(file, flags):
    [case] = [case for case in CASES if case["file"] == file]
    graph = sample(case, **flags)
    assert (len(graph), solve(graph, case["problem"]).value) == (int(case["vertices"]), float(case["value"]))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("id,WinnerID,LoserID,winner_rank,loser_rank\n1,ash,box,,\n2,box,cob,,\n3,cob,ash,,\n", CYCLE),
        ("loser_name;winner_name;day\nbox;ash;1\ncob;box;1\nash;cob;2\n", CYCLE),
        ("start_time,end_time,from_stop,to_stop\n1:00,2:00,ash,box\n1:00,2:00,box,cob\n1:00,2:00,cob,ash\n", CYCLE),
        ("source,winner,loser\nbook,ash,box\nbook,box,cob\nweb,cob,ash\n", CYCLE),
        ("winner,loser,winner_score,loser_score\nash,box,3,1\nbox,cob,2,0\ncob,ash,9,8\n", CYCLE),
        ("winner,loser,outcome\nash,box,win\nbox,cob,win\ncob,ash,draw\n", CHAIN),
        ("actor,recipient,winner\nbox,ash,ash\nbox,cob,box\nash,cob,cob\n", CYCLE),
        (
            "date,home_team,away_team,home_score,away_score\n"
            "2031-01-01,box,ash,0,1\n2031-01-02,box,cob,2,1\n2031-01-03,ash,cob,1,1\n",
            CHAIN,
        ),
        ("HomeTeam,AwayTeam,FTAG,FTHG,FTR\nbox,ash,1,0,A\nbox,cob,1,2,H\nash,cob,1,1,D\n", CHAIN),
        ("visitor,visitor_pts,home,home_pts\nash,99,box,90\ncob,80,box,81\n", CHAIN),
        ("white,black,result\nbox,ash,0-1\nbox,cob,1-0\nash,cob,1/2-1/2\n", CHAIN),
        ("model_a,model_b,winner\nbox,ash,model_b\nbox,cob,model_a\nash,cob,tie\n", CHAIN),
        ("team,opponent,result\nbox,ash,L\nbox,cob,W\n", CHAIN),
        ("box,ash,ash\nbox,cob,box\nash,cob,cob\nash,cob,draw\n", CYCLE),
        ("one,other,weight\nash,box,3\nbox,cob,4\ncob,ash,2\n", WEIGHED),
        ("year,city_x,city_y,distance\n2031,ash,box,3\n2031,box,cob,4\n2032,cob,ash,2\n", WEIGHED),
        ("# target source weight\nbox ash 3\ncob box 4\nash cob 2\n", WEIGHED),
        ("ash box 3 # first\n#ash cob 9\nbox cob 4\ncob ash 2\n", WEIGHED),
        ("3\nash box\nbox cob\ncob ash\n", CYCLE),
        ("#x y 1\ny #x 2\n", {("#x", "y"): 1, ("y", "#x"): 2}),
        ("Source,Target,Type\nash,box,Directed\nbox,cob,Undirected\n", CHAIN | {("cob", "box"): 1}),
        (",ash,box,cob,All\nash,0,3,0,3\nbox,0,0,4,4\ncob,2,0,0,2\nAll,2,3,4,9\n", WEIGHED),
        (",ash,box,cob,Total\nash,0,3,0,3\nbox,0,0,4,4\ncob,2,0,0,2\n", WEIGHED),
        (",Total,ash,box,cob\nTotal,9,2,3,4\nash,3,0,3,0\nbox,4,0,0,4\ncob,2,2,0,0\n", WEIGHED),
        ("ash,Sum,box,cob\nash,0,3,3,0\nbox,0,4,0,4\ncob,2,2,0,0\n", WEIGHED),
        ("1st,2nd,3rd\nash,box,NA\nbox,cob,n/a\n", CHAIN),
        (",ash,box,cob\nash,0,3,-2\nbox,-3,0,4\ncob,2,-4,0\n", WEIGHED),
        ("post,pre,syn_count\nbox,ash,3\ncob,box,4\nash,cob,2\n", WEIGHED),
        (",ash,box,cob,Yhteensä\nash,0,3,0,3\nbox,0,0,4,4\ncob,2,0,0,2\n", WEIGHED),
        (",Итого,ash,box,cob\nИтого,9,2,3,4\nash,3,0,3,0\nbox,4,0,0,4\ncob,2,2,0,0\n", WEIGHED),
        (",ash,box,cob\nash,■,•,\nbox,,■,•\ncob,•,,■\n", CYCLE),
        ("a,b,winner_a,winner_b,winner_tie\nbox,ash,0,1,0\nbox,cob,1,0,0\nash,cob,0,0,1\n", CHAIN),
        ("graph TD\n  ash --> box\n  cob <-- box\n", CHAIN),
        ("package,dependencies\nash,box\nbox,cob\ncob,\n", CHAIN),
        ('{"ash": ["box"], "box": ["cob"]}', CHAIN),
        ('{"ash": {"box": 3}, "box": {"cob": 4}, "cob": {"ash": 2}}', WEIGHED),
        ('[{"from": "ash", "to": "box"}, {"from": "box", "to": "cob"}]', CHAIN),
        (
            '{"elements": {"nodes": [{"data": {"id": "1", "name": "ash"}}, {"data": {"id": "2", "name": "box"}}],'
            '"edges": [{"data": {"source": "1", "target": "2", "weight": 3}}]}}',
            {("ash", "box"): 3},
        ),
        (
            '<graphml><key id="d0" for="node" attr.name="name"/><graph edgedefault="directed">'
            '<node id="n0"><data key="d0">ash</data></node><node id="n1"><data key="d0">box</data></node>'
            '<edge source="n0" target="n1"/></graph></graphml>',
            {("ash", "box"): 1},
        ),
        ("ash: [box]\nbox:\n  - cob\ncob:\n", CHAIN),
        ("source -> target\nash -> box\nbox -> cob\n", CHAIN),
        ("ash --> box : 3\nbox --> cob : 4\ncob --> ash : 2\n", WEIGHED),
        ('{"source": "ash", "target": "box"}\n{"source": "box", "target": "cob"}\n', CHAIN),
        ('[{"name": "ash", "size": 7, "imports": ["box"]}, {"name": "box", "size": 2, "imports": ["cob"]}]', CHAIN),
        ("row,package,requires\n1,ash,box\n2,box,cob\n3,cob,\n", CHAIN),
        ("model_a,model_b,vote\nash,box,leftvote\ncob,box,rightvote\nash,cob,bothbad_vote\n", CHAIN),
        ("actor,recipient,outcome\nash,box,won\ncob,box,lost\n", CHAIN),
        ("importer,exporter,value\nbox,ash,3\ncob,box,4\nash,cob,2\n", WEIGHED),
        ("source,target,weight\nash,box,3\nbox,cob,4\ncob,ash,2\nSumme,,9\n", WEIGHED),
        ("Summe,cob,box,ash,\n3,0,3,0,ash\n4,4,0,0,box\n2,0,0,2,cob\n9,4,3,2,Summe\n", WEIGHED),
        ("ash,box,cob,\nash,0,3,0\nbox,0,0,4\ncob,2,0,0\n", WEIGHED),
        (",ASH,BOX,COB,sector\nash,0,3,0,wood\nbox,0,0,4,wood\ncob,2,0,0,nuts\n", WEIGHED),
        ("code,name,11,21,31\n11,ash,0,3,0\n21,box,0,0,4\n31,cob,2,0,0\n", WEIGHED),
        ("part,,1,2,3\nash,1.0,,x,\nbox,2.0,,,x\ncob,3.0,x,,\n", CYCLE),
        ("cob,box,ash,part\n,3,ash,ash\n4,box,,box\ncob,,2,cob\n", WEIGHED),
        (",ash,box,cob\nash,FALSE,TRUE,FALSE\nbox,FALSE,FALSE,TRUE\ncob,TRUE,FALSE,FALSE\n", CYCLE),
        (",ash,box,cob,Total\nash,7,3,0,3\nbox,0,9,4,4\ncob,2,0,8,2\nTotal,2,3,4,\n", WEIGHED),
        (",ash,box,cob,Total output\nash,0,3,0,13\nbox,0,0,4,9\ncob,2,0,0,5\n", WEIGHED),
        (",ash,box,cob,Total\nash,０,3,0,3\nbox,0,0,4,4\ncob,2,0,0,2\nTotal,2,3,4,9\n", WEIGHED),
        ("a,sum,b\n0,2,0\n0,0,3\n4,0,0\n", {("a", "sum"): 2, ("sum", "b"): 3, ("b", "a"): 4}),
        (
            ",a,sum,b,Total\na,0,2,0,2\nsum,0,0,3,3\nb,4,0,0,4\nTotal,4,2,3,9\n",
            {("a", "sum"): 2, ("sum", "b"): 3, ("b", "a"): 4},
        ),
        ("ash: box\nash: cob\nbox: cob\n", CHAIN | {("ash", "cob"): 1}),
        ('source,target,note\nash,box,"one, two,\nthree, four, five"\nbox,cob,ok\n', CHAIN),
        ("p 3 2\n1 2\n2 3\n", dict.fromkeys([(1, 2), (2, 1), (2, 3), (3, 2)], 1)),
        ("p 6 10\nq p 3\n", {("p", "6"): 10, ("q", "p"): 3}),
        ("Nombre del problema: g\n2 2 1\n1 2\n2 1\n", {(1, 2): 1, (2, 1): 1}),
        ("1;2;5\n2;1;3\n3;1;2;4\n", dict.fromkeys([(1, 2), (1, 5), (2, 1), (2, 3), (3, 1), (3, 2), (3, 4)], 1)),
        ("0;2\n1.5;0\n", {(0, 1): 2, (1, 0): 1.5}),
        ("3\n2\n1 2 1\n1 0 2 1 -1\n0 1 3 4\n", {(0, 1): 1, (1, 0): 1, (1, 2): 1, (2, 1): 1}),
        ("a,b,c,remarks\n1.0,2.0,3.0,ok\n1.0,2.0,3.0,ok\na,b,c,remarks\n2.0,3.0,1.0,late\n", ABC),
        ("```\n2: a > b > c,\nc > a > b,\n```\n", ABC),
        ("2: a > b > c\nc > a > b\n", ABC),
        ("[[a],[b],[c]]\n[[a],[b],[c]]\n[[c],[a],[b]]\n", ABC),
        ("votes,1st,2nd,3rd\n2,a,b,c\n1,c,a,b\n", ABC),
        ("voter,a,b,c\nx,1,2,3\ny,1,2,3\nz,2,3,1\n", ABC),
        ("a > b = c\n{a, b} > c\n", {("a", "b"): 1, ("a", "c"): 2, ("b", "c"): 1}),
        ("*Vertices 3\n1 ash\n2 box\n3 cob\n*Arcslist\n1 2\n*Edges\n2 3\n", CHAIN | {("cob", "box"): 1}),
        (
            'graph [ directed 1 node [ id 1 label "a\nb" ] node [ id 2 label "&#34;" ] edge [ source 1 target 2 ] ]',
            {("a\nb", '"'): 1},
        ),
        ("p edge 2 1\nd 2 L2\nv 1 0.5 0.5\nx RANDOM 3\ne 1 2\n", {(1, 2): 1, (2, 1): 1}),
        (
            '<graphml><graph edgedefault="directed"><node id="ash"/><node id="box"><graph edgedefault="undirected">'
            '<node id="cob"/><edge source="box" target="cob"/></graph></node>'
            '<edge source="ash" target="box"/></graph></graphml>',
            CHAIN | {("cob", "box"): 1},
        ),
    ],
)
def test_read_right(tmp_path, text, expected):
    (tmp_path / "g.txt").write_text(text)
    assert {(u, v): w for u, v, w in read_graph(tmp_path / "g.txt").to_directed().edges(data="weight")} == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Dear all,\nthe graph is attached.\nBest wishes from the lab\n", "no format fits"),
        ("name: test\nsize: 3\n", "no format fits"),
        ("pecker,pecked\nash,box\nbox,cob\ncob,ash\n", "header or an edge"),
        ("winner,loser,duration\nash,box,3\nbox,ash,4\n", "weight"),
        ("Source,Target,Type\nash,box,Undirected\nbox,cob,Undirectde\n", "directed or undirected"),
        ("date,actor\n2031-04-01,ash\n2031-04-02,box\n", "which columns"),
        ("1st,2nd,3rd\na,b,c\nb,c,a,d\n", "4 fields"),
        ("p1,p2,flag,site\nash,box,1,x\nbox,ash,0,y\n", "may say who won"),
        ("p1,p2,result\nash,box,1\nbox,ash,0\n", "who won"),
        ("2031-04-01,ash,box\n2031-04-02,box,ash\n", "times"),
        ("ash box 2031\nbox ash 2032\n", "times"),
        ("ash pp box\nbox pp cob\ncob pp ash\n", "no header"),
        ("New York Boston 3\nBoston Los Angeles 4\nBoston Denver 1\n", "no format fits"),
        ("a,b,c\nb,c,a\nc,a,b\n", "ballot.*neighbours"),
        ("1 2 3 4\n2 3 1 4\n1 2 4 3\n", "ballot.*ranks"),
        ("6 14\n1 2\n2 3\n3 4\n4 5\n5 6\n6 1\n1 3\n", "seems to count"),
        ("#x y 1\ny z 2\n", "comment or an edge"),
        ("4 4 7\n1 3 1\n1 2 3\n2 4 47\n3 4 2\n", "seems to count"),
        ("out,in\nash,box\nbox,cob\ncob,ash\n", "header or an edge"),
        ("ash,3\nbox,5\ncob,9\ndun,2\n", "table of vertices"),
        ("2031,1,2,3\n1,0,7,3\n2,4,0,5\n3,6,2,0\n", "may be labels"),
        ("Counted last spring\na b c\nb c\nc a\n", "shares no label"),
        ("source,target\nash,box\nbox,#REF!\n", "spreadsheet's error"),
        ("a,b,verdict\nash,box,north\nbox,ash,south\n", "verdict means"),
        ("from,to,source,target\nash,box,x,y\nbox,cob,x,z\n", "several pairs"),
        ("id,label\nash,Ash\nbox,Box\nsource,target\nash,box\nbox,ash\n", "another table"),
        ("ash: [box]\nbox: [ash]\nash: []\n", "comes twice"),
        ("ash: [box]\nbox: {cob: 1}\n", "list of names"),
        ("ash: [box\nbox: [ash]\n", "not valid YAML"),
        ("colours: [red, blue]\n", "names one of its keys"),
        ("nodedef>name VARCHAR\na\nedgedef>node1,node2\na,a\n", "GDF"),
        ("# a\nb 2\nc 1\n# b\nc 3\n", "LGL"),
        ('{"a": "b", "b": []}', "not node-link"),
        ('{"colours": ["red"], "sizes": []}', "names one of its keys"),
        ("source,target\n1,2\n2,1.0\n1.0,3\n", "also comes as 1.0"),
        ("a --> b\nb --> c\nnote left\n", "arrow"),
        ("1 2\n0:1:2: 1\n2 3\n", "separator"),
        ("source,target,weight\nash,box,3\nbox,cob,4\ncob,ash,2\nGesamt,alle,9\n", "like a total"),
        ('source,target\nash,box\nbox,cob\ncob,"ash,box"\n', "list of other vertices"),
        ("source,target\nash,box\nbox,cob\nSource: own survey,\n", "like a note"),
        (",ash,box,cob\nash,,X,3\nbox,,,2\ncob,1,,\n", "among numbers"),
        (",ash,box,cob,Exports\nash,0,3,0,9\nbox,0,0,4,7\ncob,2,0,0,1\n", "no row or no column: Exports"),
        (",a,b,c,Total\na,0,3,1,5\nb,1,0,0,2\nc,4,0,0,4\nTotal,6,3,1,9\n", "may be totals or a vertex"),
        (",a,b,Total\na,0,3,3\nb,1,0,1\nTotal,1,3,4\nTotal,2,6,8\n", "'Total' twice"),
        (";a;b;Total\na;0;1.250;1.250\nb;3;0;3\n", "--decimal"),
        ("30 24\n" + "".join(f"{v} {v + 1}\n" for v in range(1, 25)), "may hold the counts"),
        ('source,target,note\nash,box,"5 in\nbox,cob,ok\ncob,ash,6"\n', "line 2.*closes on line 4"),
        ('source,target,note\nash,box,"5 in\nbox,cob,ok\n', "line 2.*never closed"),
        ("4 5\n0 1 2 3\n1 0 2\n2 0 1 3\n3 0 2\n", "no format fits this layout as it stands. Read as metis"),
        ("New York Boston\nBoston Denver\nDenver Los Angeles\nBoston Salt Lake City\n", "with spaces would need"),
        ("ash: box\nbox: cob\ncob: ash\nbox: ash\n", "(?s)again.*--format adjlist"),
        ("directed 0\ngraph [ directed 1 ]\n", "both"),
        ("graph [ directed 2 ]\n", "must be 0 or 1"),
        ('{"a": ["b"] "b": []}', "malformed"),
        ("<graphml><graph></graphml>", "malformed"),
        ("source,target,weight\nash,box\nbox,cob,3\n", "line 2.*a weight"),
        ("source,target,weight\nash,box,3\nbox,cob\n", "line 3.*a weight"),
        ("5\n1 2 1 3 2 3 3 4 4 5 1 5", "no format fits"),
        ("%%MatrixMarket matrix coordinate complex general\n2 2 1\n1 2 0 1\n", "--unweighted"),
    ],
)
def test_refused_with_remedies_that_work(tmp_path, text, cause):
    (tmp_path / "g.txt").write_text(text)
    with pytest.raises(ValueError, match=cause) as refusal:
        read_graph(tmp_path / "g.txt")
    assert "truncated" not in str(refusal.value)
    check_remedies(tmp_path / "g.txt", str(refusal.value))


def test_a_matrix_with_only_its_first_row_is_no_edge_list(tmp_path):
    (tmp_path / "g.csv").write_text(",a,b,c,d\na,,x,x,\n")
    with pytest.raises(ValueError, match="square"):
        read_graph(tmp_path / "g.csv")


@pytest.mark.parametrize(
    ("text", "flags", "expected"),
    [
        ("x,y,p,q\nbox,ash,0,1\nbox,cob,2,1\n", {"columns": "x,y,p,q"}, CHAIN),
        ("p1,p2,flag\nbox,ash,0\nbox,cob,1\nash,cob,0.5\n", {"format": "matches"}, CHAIN),
        ("ash box checked\nbox cob late\n", {"weighted": False}, CHAIN),
        ("ash;box;1.250\n", {"decimal": ","}, {("ash", "box"): 1250}),
        ("no: [007]\n007: []\n", {"format": "yaml"}, {("no", "007"): 1}),
    ],
)
def test_flags_settle_a_doubt(tmp_path, text, flags, expected):
    (tmp_path / "g.txt").write_text(text)
    assert {(u, v): w for u, v, w in read_graph(tmp_path / "g.txt", **flags).edges(data="weight")} == expected


def test_lists_whose_first_row_counts_up_are_no_matrix(tmp_path):
    (tmp_path / "g.txt").write_text("0,1,2,3,4\n2,0,4,5,6,3\n3,1,2,4,5\n4,0,2,5,6\n5,0,1,3,6\n")
    graph = read_graph(tmp_path / "g.txt")
    assert (len(graph), graph.number_of_edges()) == (7, 21)


def test_goals_never_become_vertices():
    with pytest.raises(ValueError, match="--format matches"):
        read_graph(FILES / "league.csv", weighted=False)
    assert sorted(read_graph(FILES / "league.csv", "matches").edges) == [
        ("Elmton", "Firwick"),
        ("Elmton", "Oakby"),
        ("Firwick", "Oakby"),
    ]


@pytest.mark.parametrize("columns", [["target", "actor", "week"], "4,3,2", [4, "actor", 2]])
def test_columns_by_name_or_number(columns):
    graph = read_graph(FILES / "flock_log.tsv", columns=columns)
    assert sorted(graph.edges(data="weight")) == [("ash", "cob", 2), ("box", "ash", 1), ("cob", "box", 1)]
    assert "ignored: number.wins pen" in graph.graph["description"]


@pytest.mark.parametrize(("encoding", "names"), [("cp1251", ["Москва", "Тверь"]), ("gbk", ["北京", "天津市"])])
def test_a_guessed_encoding_is_said(tmp_path, encoding, names):
    (tmp_path / "g.csv").write_bytes(f"source,target\n{','.join(names)}\n".encode(encoding))
    graph = read_graph(tmp_path / "g.csv")
    assert list(graph) == names
    assert "--encoding" in graph.graph["description"]


def test_nothing_is_unpickled(tmp_path):
    np.save(tmp_path / "g.npy", np.array([[None]]))
    with pytest.raises(ValueError, match="pickled"):
        read_graph(tmp_path / "g.npy")
