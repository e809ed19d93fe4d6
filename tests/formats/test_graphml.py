from fractions import Fraction

import pytest

from exactflow.formats.reading import read_network, read_over_time
from tests.formats.support import EXAMPLES, arcs, assert_refused, between, read, refusal, saved

KEY = '<key id="c" for="edge" attr.name="capacity" attr.type="double"/>'
EDGE = '<edge source="s" target="t"><data key="c">{}</data></edge>'
ONE = EDGE.format(1)


def document(body, keys=KEY, direction=' edgedefault="directed"'):
    """The body begins on line 4."""
    nodes = '<node id="s"/><node id="t"/>'
    return f"<graphml>\n{keys}\n<graph{direction}>{nodes}\n{body}</graph></graphml>"


def test_defaults_and_directions():
    network = read_network(
        EXAMPLES / "backbone.graphml", source="Oslo", sink="Riga", capacity_column="gbps"
    )
    assert ("Turku", "Oslo", Fraction(1, 10)) in network.arcs
    assert ("Turku", "Riga", 10) in network.arcs
    assert len(network.arcs) == 7


def test_a_capacity_is_read_from_its_text(tmp_path):
    problem = read(
        tmp_path, document(EDGE.format("\n 0.1000000000000000000001 ") + EDGE.format("INF"))
    )
    assert problem.capacities.tolist() == [Fraction(10**21 + 1, 10**22), None]


def test_what_networkx_writes(tmp_path):
    networkx = pytest.importorskip("networkx")
    graph = networkx.MultiDiGraph()
    graph.add_edge("s", "a & b", capacity=2**70, transit=1)
    graph.add_edge("s", "a & b", capacity=0.1, transit=2)
    graph.add_edge("a & b", "t", transit=3)
    networkx.write_graphml(graph, path := tmp_path / "graph")
    problem = read_over_time(path, between(horizon=9, empty_capacity="inf"))
    assert arcs(problem) == [
        ("s", "a & b", 2**70),
        ("s", "a & b", Fraction(1, 10)),
        ("a & b", "t", None),
    ]
    assert problem.transits.tolist() == [1, 2, 3]


def test_labels_from_an_attribute_among_drawings(tmp_path):
    content = f"""<graphml xmlns:y="urn:drawing">{KEY}<key id="n" for="node" attr.name="name"/>
        <graph edgedefault="directed">{ONE}
        <node id="s"><data key="n">Ulm</data><data key="g"><y:Shape><node/></y:Shape></data></node>
        <node id="t"><data key="n">Hof</data><port name="east"/></node></graph></graphml>"""
    assert arcs(read(tmp_path, content, "Ulm", "Hof", label_attribute="name")) == [
        ("Ulm", "Hof", 1)
    ]


def test_a_declared_encoding_is_followed(tmp_path):
    content = '<?xml version="1.0" encoding="windows-1250"?>' + document(ONE + '<node id="Łódź"/>')
    assert read(tmp_path, content.encode("cp1250")).labels == ["s", "t", "Łódź"]


def test_unread_node_capacities_are_noted(tmp_path, caplog):
    node = '<node id="a"><data key="k">3</data></node>'
    read(tmp_path, document(ONE + node, KEY + '<key id="k" for="node" attr.name="capacity"/>'))
    assert "--node-capacities" in caplog.text


def test_an_external_entity_is_not_opened(tmp_path):
    outside = saved(tmp_path, "7", "outside")
    doctype = f'<!DOCTYPE graphml [<!ENTITY x SYSTEM "{outside.as_uri()}">]>'
    assert_refused(refusal(read, tmp_path, doctype + document(EDGE.format("&x;"))), 1, "entities")


@pytest.mark.parametrize(
    ("content", "line", "phrase"),
    [
        (
            '<!DOCTYPE g [<!ENTITY a "1"><!ENTITY b "&a;&a;">]>' + document(EDGE.format("&b;")),
            1,
            "entities",
        ),
        (document(EDGE.format("&x;")), 4, "undefined entity"),
        ("\n" + document(ONE)[:-3], 5, "XML is broken"),
        (document('<hyperedge><endpoint node="s"/></hyperedge>'), 4, "hyperedge"),
        (document('<node id="g"><graph/></node>'), 4, "nested graph"),
        (document("</graph><graph>"), 4, "second graph"),
        (document("<egde/>"), 4, "no element 'egde'"),
        (document('<edge source="s" target="t"/>'), 4, "--empty-capacity"),
        (document(ONE.replace('"t"', '"tt"')), 4, "nearest label is 't'"),
        (document(ONE + '<node id="t"/>'), 4, "already on line 3"),
        (document(EDGE.format('1</data><data key="c">2')), 4, "second value"),
        (document(EDGE.format("1<b/>2")), 4, "not a number"),
        (document(ONE, direction=""), 3, "--undirected"),
        (
            document(ONE, KEY.replace("capacity", "size")),
            None,
            "found 'size'; name it with --capacity-attribute",
        ),
        (document(ONE, KEY + KEY.replace("capacity", "cost")), 2, "declared twice"),
        (document(EDGE.format("<a>" * 200)), 4, "limit"),
        ("<graphml/>", None, "no <graph>"),
    ],
    ids=range(17),
)
def test_what_has_no_sure_meaning_is_refused(tmp_path, content, line, phrase):
    assert_refused(refusal(read, tmp_path, content), line, phrase)


def test_a_terminal_that_is_an_attribute_suggests_the_option(tmp_path):
    content = (
        '<graphml><key id="v_name" for="node" attr.name="name"/><graph edgedefault="directed">'
        '<node id="n0"><data key="v_name">s</data></node></graph></graphml>'
    )
    assert_refused(refusal(read, tmp_path, content), 1, "--label-attribute 'name'")


def test_elements_are_known_by_their_namespace(tmp_path, caplog):
    content = """<g:graphml xmlns:g="http://graphml.graphdrawing.org/xmlns" xmlns="urn:other">
        <g:key id="c" attr.name="capacity"/><g:graph edgedefault="directed">
        <g:edge source="s" target="t" Source="t"><g:data key="c">1</g:data><data key="c">9</data>
        </g:edge><edge source="s" target="t"><g:data key="c">9</g:data></edge>
        </g:graph></g:graphml>"""
    assert arcs(read(tmp_path, content)) == [("s", "t", 1)]
    assert "XML attribute 'Source', the element 'data' of another namespace" in caplog.text


def test_letter_case_counts(tmp_path):
    assert_refused(refusal(read, tmp_path, document(ONE.replace("edge", "Edge"))), 4, "lower case")


def test_unread_attributes_are_named_if_they_hold_data(tmp_path, caplog):
    keys = KEY + "".join(f'<key id="{name}"/>' for name in ("cost", "x", "year", "unused"))
    edge = EDGE.format('1</data><data key="cost">2')
    body = edge + '<node id="a"><data key="x">1</data></node><data key="year">2020</data>'
    read(tmp_path, document(body, keys))
    assert caplog.messages[0].endswith("read capacity; not read: cost, x (node), year (graph)")


@pytest.mark.parametrize(
    ("source", "target", "note"),
    [("none", "none", "no arrow"), ("delta", "none", "at its source"), ("none", "delta", None)],
)
def test_what_yed_draws(tmp_path, caplog, source, target, note):
    drawing = (
        f'<y:Arrows source="{source}" target="{target}"/><y:EdgeLabel>4<y:Model/></y:EdgeLabel>'
    )
    content = document(EDGE.format(f'1</data><data key="drawing">{drawing}'))
    assert arcs(read(tmp_path, content, capacity_column="yEd label")) == [("s", "t", 4)]
    assert note in caplog.text if note else "arrow" not in caplog.text
