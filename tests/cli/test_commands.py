import json

import pytest

import nzl_framework as nzl
from support import EXAMPLE_FLAGS, ROOT


def test_bound_shows_the_paper_s_table(cli):
    lines = [" ".join(line.split()) for line in cli(f"bound {EXAMPLE_FLAGS}").out.splitlines()]
    assert "nzl 7 witness checked" in lines
    assert "code □ 1 2 3 4 □ 6 7 8 9 □ 11 12" in lines
    assert "locator 0 □ □ □ □ 0 □ □ □ □ 0 □ □" in lines


def test_bound_as_json_from_a_generator(cli):
    result = cli(
        "bound --q 2 --n 23 --generator 0o5343 --use bch,Shift --set shift.width=64 --json"
    )
    row = json.loads(result.out)
    assert (row["format"], row["k"], row["cosets"]) == (1, 12, [1])
    assert {name: entry["value"] for name, entry in row["bounds"].items()} == {"bch": 5, "shift": 6}


def test_limits_and_the_choice_of_root_are_said(cli):
    assert "cut short" in cli("bound --q 2 --n 8191 --cosets 1,3,7 --time-limit 0").out
    assert "No Conway polynomial" in cli("bound --q 2 --n 929 --cosets 1 --use bch").out
    assert "cut short" in cli("distance --kind qr --q 2 --n 223 --time-limit 0").err


def test_distance_says_what_its_lower_end_rests_on(cli):
    assert "7, by the witness of divisibility" in cli("distance --kind golay").out
    assert "11, by enumeration" in cli("distance --kind qr --q 2 --n 47").out


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("bound --q 6 --n 7 --cosets 1", "not a prime power"),
        ("bound --q 2 --n 8 --cosets 1", "coprime"),
        ("bound --q 2 --n 7 --generator x^2+1", "does not divide"),
        ("bound --q 2 --n 7 --cosets 0,1,3", "zero code"),
        ("bound --q 2 --n 65537 --cosets 1", "65,535"),
        ("bound --q 131072 --n 7 --cosets 1", "65,536"),
        ("bound --q 2 --n 7", "one of cosets, generator or kind"),
        ("bound --n 7 --cosets 1", "q is missing"),
        ("bound --kind golay --use nlz", "did you mean 'nzl'"),
        ("bound --kind golay --set width", "NAME.KEY=VALUE"),
        ("bound --kind golay --time-limit nan", "time limit"),
        ("bound --kind rs --q 8 --n 5 --k 2", "divides q - 1"),
        ("bound --kind qr --q 2 --n 11", "no square"),
        ("distance --kind golay --threads 0", "threads"),
        ("export --kind golay --to gapp", "did you mean 'gap'"),
        ("locators haming", "did you mean 'hamming'"),
        ("locators search --set search.max_weight=99", "max_weight"),
        ("decode --kind golay absent.txt", "absent.txt: cannot read"),
        ("run absent.toml --out x", "absent.toml: cannot read"),
    ],
)
def test_bad_input_exits_2_with_one_message(cli, command, message):
    result = cli(command)
    assert (result.status, result.out, result.err.count("\n")) == (2, "", 1)
    assert message in result.err


def test_plugins_lists_names_and_options(cli):
    listed = cli("plugins").out
    for name in ("spc", "lowest-rate-d3", "search", "roos", "divisibility", "nzl-eea"):
        assert f"\n{name} " in listed
    assert "max_weight = 4" in listed


def test_locators_lists_length_distance_rate_and_zeros(cli):
    last_line = cli("locators hamming --n 5").out.splitlines()[-1]
    assert last_line.split() == ["hamming", "7", "3", "4/7", "1,2,4"]


def test_a_new_user_runs_the_paper(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert (cli("init").status, cli("init").status) == (0, 2)
    assert (tmp_path / "experiment.toml").read_text() == (ROOT / "configs/paper.toml").read_text()
    assert cli("run experiment.toml --out results --workers 1").status == 0
    assert cli("verify results").status == 0
    assert nzl.load_results("results").to_pandas()["nzl"].tolist() == [7, 7, 3, 11, 7, 7, 11]
    assert (tmp_path / "results/figures/trials.svg").exists()


def test_repeated_flags_add_up(cli):
    row = json.loads(cli("bound --q 2 --n 15 --cosets 1 --cosets 3 --use bch --use ht --json").out)
    assert (row["cosets"], list(row["bounds"])) == ([1, 3], ["bch", "ht"])
