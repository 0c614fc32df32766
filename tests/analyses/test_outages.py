"""Outages against plain solving again, on this machine's threads and on other executors."""

import json
import multiprocessing
import os
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial

import pytest

import gainnet_gui as gn
from gainnet_gui.cli import main
from gainnet_gui.solvers.problems import PROBLEMS
from tests.analyses import trials
from tests.solvers.plan_trials import PLAN
from tests.solvers.trials import awkward
from tests.support import CASES, DATA, case, needs_data, over_time

PATHS = [name for name, problem in PROBLEMS.items() if not (problem.as_plan or problem.takes_path)]


@pytest.mark.parametrize("kind", ["awkward", "medium", "stand_ins", "wide_capacities"])
def test_flows_and_plans(kind):
    for seed in range(12 if kind == "medium" else 40):
        network, problem = trials.question(kind, seed)
        trials.compare_outages(network, problem, range(20))


@pytest.mark.parametrize("problem", PATHS)
def test_paths(problem):
    for seed in range(25):
        trials.compare_outages(awkward(seed), problem)


@needs_data
@pytest.mark.filterwarnings("ignore:.*transport model")
@pytest.mark.parametrize(("problem", "ends"), [(PLAN, {}), ("flow", {"source": ["10", "69"], "sink": ["80", "59"]})])
def test_a_power_grid(problem, ends):
    network = gn.load(DATA / "pglib" / "pglib_opf_case118_ieee.m").replace(**ends)
    rows = trials.compare_outages(network, problem)
    assert rows.added_shortfall(rows[0]) or rows.loss(rows[0])


def test_the_command_gives_the_stated_rows(capsys):
    stated = json.loads((CASES / "plans" / "expected.json").read_text())[0]
    assert main(["outages", str(CASES / "plans" / stated["file"]), "--problem", PLAN, "--json"]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert (answer["status"], answer["value"]) == (stated["status"], pytest.approx(stated["value"]))
    assert [row["arc"] for row in answer["outages"]] == [0, 2, 3, 1, 4, 5]
    assert all(row == pytest.approx(stated["outages"][row["arc"]]) for row in answer["outages"])


def test_the_command_speaks_of_the_worst(capsys):
    assert main(["outages", str(CASES / "paper-flow.gainnet"), "--problem", "flow"]) == 0
    assert "Without 3→6, the value falls by" in capsys.readouterr().out


def test_tolerances_have_none():
    with pytest.raises(gn.InputError, match="tolerance has no outages"):
        gn.outages(case("paper-tolerance"), "tolerance")


@pytest.mark.parametrize("pool", [lambda: None, lambda: ThreadPoolExecutor(1)], ids=["own threads", "an executor"])
def test_progress_and_cancel(pool):
    control, shares = gn.Control(), []

    def progress(share):
        shares.append(share)
        if share:
            control.cancel()

    with pytest.raises(gn.Cancelled):
        gn.outages(over_time(0), PLAN, control=control, progress=progress, executor=pool())
    assert shares == sorted(shares) and 0 < shares[-1] < 1


@pytest.fixture(scope="module")
def plan():
    network = over_time(0, periods=2)
    return network, gn.outages(network, PLAN)


def same(rows, right):
    by_arc = {row.arc: row for row in rows}
    return len(rows) == len(right) and all(by_arc[row.arc] == pytest.approx(row) for row in right)


class Unreliable(ThreadPoolExecutor):
    """The first few batches fail, or come back short."""

    def __init__(self, failures, spoil):
        super().__init__(1)
        self.failures, self.spoil, self.sent = failures, spoil, 0

    def submit(self, work, batch):
        self.sent += 1
        return super().submit(self.spoil if self.sent <= self.failures else work, batch)


@pytest.mark.parametrize("spoil", [lambda batch: batch[len(batch)], lambda _: []], ids=["raises", "loses rows"])
def test_a_failed_batch_is_tried_again_or_reported(plan, spoil):
    network, right = plan
    with Unreliable(2, spoil) as executor:
        assert same(gn.outages(network, PLAN, executor=executor), right)
        assert executor.sent < network.arc_count / 10
    with Unreliable(999, spoil) as executor, pytest.raises(gn.WorkerFailed, match="failed 3 times"):
        gn.outages(network, PLAN, executor=executor)


def test_a_process_pool(plan):
    context = multiprocessing.get_context("spawn")
    with ProcessPoolExecutor(1, context) as pool:
        assert same(gn.outages(plan[0], PLAN, executor=pool), plan[1])
        paths = case("paper-gain-path"), "gain-path"
        assert gn.outages(*paths, executor=pool) == gn.outages(*paths)
    with ProcessPoolExecutor(1, context, partial(os._exit, 1)) as dying, pytest.raises(gn.WorkerFailed):
        gn.outages(plan[0], PLAN, executor=dying)


def test_dask(plan, tmp_path, capsys):
    distributed = pytest.importorskip("distributed")
    network, right = plan
    gn.save(network, tmp_path / "plan.npz")
    local = {"host": "127.0.0.1", "dashboard_address": None, "local_directory": str(tmp_path)}
    local["scheduler_kwargs"] = {"dashboard_address": "127.0.0.1:0"}
    local["worker_dashboard_address"] = "127.0.0.1:0"
    with distributed.LocalCluster(n_workers=1, threads_per_worker=2, **local) as cluster:
        with distributed.Client(cluster) as client:
            assert same(gn.outages(network, PLAN, executor=client.get_executor()), right)
        command = ["outages", str(tmp_path / "plan.npz"), "--problem", PLAN, "--json"]
        assert main([*command, "--scheduler", cluster.scheduler_address]) == 0
    rows = {row["arc"]: row for row in json.loads(capsys.readouterr().out)["outages"]}
    assert all(rows[row.arc] == pytest.approx(row.as_json()) for row in right)
