"""Each stated limit refuses in a process whose memory is capped far below what it would take."""

import subprocess
import sys

import pytest

SCRIPT = """
import pathlib, resource, numpy as np, pandas, scipy.sparse, scipy.optimize, perclust_widget as pc
for name in pc.__all__:
    getattr(pc, name)
rows, square = np.ones((300, 2)).cumsum(axis=0), np.broadcast_to(0.0, (200_000, 200_000))
pathlib.Path("deep.json").write_text("[" * 2_000_000)
pathlib.Path("deep.nwk").write_text("(" * 2_000_000)
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 500_000_000, -1))
for line in open(0):
    try:
        print(eval(line) and "accepted")
    except Exception as error:
        print(type(error).__name__, str(error).replace("\\n", " "))
"""
LIMITS = {
    "pc.SoftClustering(10**9).fit(rows)": "2,000",
    "pc.KMedians(10**9).fit(rows)": "2,000",
    "pc.Scatter(rows, 0, 1, n_clusters=10**9)": "2,000",
    "pc.representative_sample(rows, 10**9)": "2,000",
    "pc.Parallel(square)": "200",
    "pc.bundle_lines(rows, resolution=10**6)": "128",
    "pc.Tree.from_parents(np.broadcast_to(-1, 10**9))": "5,000,000",
    "pc.summarize_tree(pc.Tree.from_parents(np.arange(-1, 50_000)), 50_000)": "1,000",
    "pc.Tree.read('deep.json')": "250,000",
    "pc.Tree.read('deep.nwk')": "250,000",
    "pc.read_table('deep.json')": "500",
    "pc.GroupEmbedding().fit(square)": "1,000",
    "pc.PairwiseClustering(2).fit(square)": "10,000",
    "pc.sammon(square)": "3,000",
    "pc.Distortion([pc.channels.Position(0, 1)]).pairwise(square)": "10,000",
}


@pytest.mark.skipif(sys.platform != "linux", reason="the cap on memory is Linux's")
def test_limits_refuse_under_a_memory_cap(tmp_path):
    command, calls = [sys.executable, "-c", SCRIPT], "\n".join(LIMITS)
    done = subprocess.run(command, input=calls, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    outcomes = dict(zip(LIMITS, done.stdout.splitlines(), strict=True))
    wrong = {
        c: o for c, o in outcomes.items() if not (o.startswith("ValueError") and LIMITS[c] in o)
    }
    assert wrong == {}
