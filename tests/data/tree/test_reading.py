"""Trees from files."""

import gzip
import json
import random
import warnings

import pytest

import perclust_widget as pc
from perclust_widget.data.tree import nodes
from perclust_widget.data.tree.deep_json import parse_deep_json
from tests.data.tree.samples import EXPECTED, RECORDS, B, by_path

TABLE = "id,parent,weight,name\n1,,,top\n2,1,3,a\n3,1,,b\n4,3,1,c\n5,3,2,d\n"
NESTED = json.dumps({"name": "top", "children": [{"name": "a", "value": 3}, B]}, indent=1)
NEWICK = "[&R] (a:3,\n ('c':1e0[&&NHX:S=x, [y]],d : 2.0)b)top;\n"
DU = "3\ttop/a\n1\ttop/b/c\n2\ttop/b/d\n3\ttop/b\n6\ttop\n"


@pytest.fixture
def read(tmp_path):
    def read(name, content, **options):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return pc.Tree.read(path, **options)

    return read


SAVED_AS = {
    "plain": str.encode,
    "notepad": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "gzip": lambda text: gzip.compress(f"\n{text}\n\n".encode()),
}


@pytest.mark.parametrize("save", SAVED_AS)
def test_every_format_however_it_is_saved(read, save):
    files = [
        ("t.csv", TABLE, {}),
        ("t.txt", TABLE.replace(",", "\t"), {}),
        ("t.json", NESTED, {}),
        ("t.json", json.dumps(RECORDS), {}),
        ("t.json", json.dumps({"nodes": RECORDS}), {}),
        ("t.nwk", NEWICK, {"weight": "length"}),
        ("t", NEWICK, {"weight": "length"}),
        ("t.txt", DU, {}),
        ("t.csv", "path,size\ntop > a,3\ntop > b > c,1\ntop > b > d,2\n", {}),
    ]
    for name, text, options in files:
        assert by_path(read(name, SAVED_AS[save](text), **options)) == EXPECTED, text


@pytest.mark.filterwarnings("ignore:t.csv")
def test_a_spreadsheet_keeps_its_ids_and_reads_its_numbers(read):
    text = "Budget\n\n ID ;Parent ID;Value;Name\n1;;;NA\n1.1;1;1.200,5;Café\n1.10;1;3;None\n;;;\n"
    tree = read("t.csv", text.encode("cp1252"))
    assert by_path(tree) == {("NA",): 0, ("NA", "Café"): 1200.5, ("NA", "None"): 3}


def test_the_forms_of_flare_agree(reference):
    names = ("flare_nested.json", "flare_id_parent.json", "flare_dotted_paths.csv")
    for name in names:
        assert by_path(pc.Tree.read(reference / "trees" / name)) == by_path(
            pc.Tree.from_frame(pc.datasets.flare())
        )


def test_newick_agrees_with_biopython(reference):
    phylo = pytest.importorskip("Bio.Phylo")
    path = reference / "trees/mammals.nwk"
    clades = list(list(phylo.parse(path, "newick"))[1].find_clades(order="preorder"))
    tree = pc.Tree.read(path, index=1, weight="length")
    assert list(tree.names) == [clade.name or "" for clade in clades]
    assert tree.weights.tolist() == [clade.branch_length or 0 for clade in clades]


def test_newick_labels_and_several_trees(read):
    tree = read("t.nwk", "('it''s (a;b)',Homo_sapiens,,two words)95;\n(x,y);")
    assert tree.names == (
        "95",
        "it's (a;b)",
        "Homo_sapiens",
        "",
        "two words",
        "",
        "x",
        "y",
        "(all)",
    )
    assert tree.totals[[0, 5, 8]].tolist() == [4, 2, 6]
    assert read("t.nwk", "(a,b);(x,y)z", index=1).parents.tolist() == [-1, 0, 0]


def test_du_sizes_are_cumulative(read):
    text = "4\t/srv/my files/a b\ndu: cannot read directory 'x'\n12\t/srv/my files\n12\ttotal\n"
    with pytest.warns(UserWarning, match="1 folder could not|'total', was left out"):
        tree = read("du.txt", text)
    assert by_path(tree) == {("/srv/my files",): 8, ("/srv/my files", "a b"): 4}
    rounded = read("du.txt", "1.1M\t./a\n1,1M\t./b\n512K\t./c\n2.6M\t.\n")
    assert rounded.totals[rounded.root] == pytest.approx(2.6 * 2**20)
    assert rounded.weights / 2**20 == pytest.approx([1.05, 1.05, 0.5, 0], abs=0.001)


def test_deep_files(read):
    n = 20_000
    deep = '{"name": "x", "children": [' * n + '{"name": "leaf"}' + "]}" * n
    assert read("t.json", deep).depths.max() == n
    assert read("t.nwk", "(" * n + "leaf" + ")" * n + ";").depths.max() == n


@pytest.mark.parametrize(
    ("name", "text", "options", "message"),
    [
        ("t.nwk", "(a,\n(b,c);", {}, r"line 2, column 6 .* '\(' at line 1, column 1"),
        ("t.nwk", "(a,b));", {}, "line 1, column 6 .*expected ';'"),
        ("t.nwk", "(a:x,b);", {}, "column 4 .*branch length"),
        ("t.nwk", "(a,'b);", {}, "column 4 .*quote is never closed"),
        ("t.nwk", "(a[,b);", {}, "column 3 .*comment is never closed"),
        ("t.nwk", "(a,b);", {"index": 1}, "index is 1"),
        ("t.nwk", "(a,b);", {"parent": "p"}, "parent= does not apply"),
        ("t.nwk", "#NEXUS\nbegin trees;", {}, "NEXUS"),
        ("t.json", '{"name": "a",\n "children": [}', {}, "line 2, column 15"),
        ("t.json", "[" * 600 + "\n1 2", {}, "line 2, column 3"),
        ("t.txt", "4\t./a\nwhat\n8\t.\n", {}, "line 2 is not a size and a path"),
        ("t.txt", "400\t./a\n8\t.\n", {}, "not cumulative"),
        ("t.csv", TABLE.replace("4,3,1", "4,7,1"), {}, "node '4' .* is unknown"),
    ],
)
def test_faults_name_the_file_and_the_place(read, name, text, options, message):
    with pytest.raises(ValueError, match=f"{name}: .*{message}"):
        read(name, text, **options)


def test_limits(read):
    for name, mark in (("t.nwk", "("), ("t.json", "[")):
        with pytest.raises(ValueError, match="nested too deeply; the limit is 250,000"):
            read(name, mark * (nodes.MAX_NESTING + 1))
    with pytest.raises(ValueError, match="at most 5,000,000 nodes"):
        read("t.nwk", "(" + "," * nodes.MAX_TREE_NODES + ");")
    with pytest.raises(TypeError, match="Did you mean 'weight'"):
        read("t.csv", TABLE, wieght="weight")


def mutated(rng, text):
    letters = list(text)
    for _ in range(rng.randint(1, 4)):
        at = rng.randrange(len(letters) + 1)
        pieces = [*"(),:;'\"[]{}\t\n /.-0é", "", "", "1e999", "null", "true", text[at // 2 : at]]
        letters[at : at + rng.randint(0, 2)] = rng.choice(pieces)
    return "".join(letters)


def test_any_file_gives_a_tree_or_an_error_that_names_it(read):
    rng, outcomes = random.Random(0), set()
    samples = [("t.nwk", NEWICK), ("t.json", NESTED), ("t.txt", DU)] * 4
    for name, text in [*samples, ("t.csv", TABLE), ("t.json", json.dumps(RECORDS))] * 40:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", UserWarning)
            try:
                tree = read(name, mutated(rng, text))
                outcomes.add(tree.totals[tree.root] == pytest.approx(tree.weights.sum()))
            except ValueError as error:
                outcomes.add("refused" if name in str(error) else str(error))
    assert outcomes == {True, "refused"}


def test_the_deep_json_reader_agrees_with_python():
    rng, text = random.Random(1), '{"a": [1, -2.5e3, {"b": []}, {}], "cc": "x\\n", "d": null}'
    for _ in range(2000):
        changed = f"[{mutated(rng, text)}]"
        try:
            expected = json.loads(changed, strict=False)
        except ValueError:
            continue
        if changed.count('"a"') < 2 and changed.count('"cc"') < 2:
            assert parse_deep_json(changed) == expected


def test_a_column_of_numbers_is_not_ignored_in_silence(read):
    text = "id,parent,Budget\na,,1\nb,a,5\n"
    with pytest.warns(UserWarning, match="each row weighs 1. Pass weight='Budget'"):
        assert read("t.csv", text).weights.tolist() == [1, 1]
    assert read("t.csv", text, weight="Budget").weights.tolist() == [1, 5]


def test_du_after_a_spreadsheet(read):
    text = '"3"\t"top/a"\n1.0\ttop/b/c\n2E+00\ttop/b/d\n3\ttop/b\n6\ttop\n'
    assert by_path(read("t.txt", text)) == EXPECTED


def test_in_a_file_any_inner_weight_may_be_blank_but_no_leaf(read):
    assert read("t.csv", TABLE.replace("1,,,top", "1,,9,top")).weights.tolist() == [9, 3, 0, 1, 2]
    with pytest.raises(ValueError, match=r"\('a'\) is missing"):
        read("t.csv", TABLE.replace("2,1,3,a", "2,1,,a"))
