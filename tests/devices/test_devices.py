"""Every device against the same references as the CPU. Unless marked `gpu`, "cuda" runs on the host stand-in."""

import gc
import importlib.machinery
import itertools
import json
import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import gainnet_gui as gn
from gainnet_gui import cli, devices
from gainnet_gui.devices import cuda
from gainnet_gui.generators import generate
from gainnet_gui.network import memory
from gainnet_gui.solvers.catalogue import ALGORITHMS
from gainnet_gui.solvers.recording import tape as t
from tests.devices.host_cupy import CUDARuntimeError, DeviceArray, compile_for_host, host_cupy
from tests.solvers import reference
from tests.solvers.trials import awkward
from tests.support import CASES, ROOT, case

ON_DEVICES = [algorithm for algorithm in ALGORITHMS if "cuda" in algorithm.devices]
each_algorithm = pytest.mark.parametrize("algorithm", ON_DEVICES, ids=lambda algorithm: algorithm.name)


@pytest.fixture(autouse=True)
def fresh_probe():
    devices.availability.cache_clear()
    yield
    devices.availability.cache_clear()


@pytest.fixture(scope="session")
def host_kernels(tmp_path_factory):
    if not shutil.which("c++") or sys.platform != "linux":
        pytest.skip("the stand-in needs Linux and a C++ compiler")
    return compile_for_host(cuda.SOURCE, tmp_path_factory.mktemp("kernels"))


@pytest.fixture
def stand_in(host_kernels, monkeypatch):
    module = host_cupy(host_kernels)
    module.__spec__ = importlib.machinery.ModuleSpec("cupy", None)
    monkeypatch.setitem(sys.modules, "cupy", module)
    return module


@pytest.fixture(params=["threads", "cuda on the host", pytest.param("cuda", marks=pytest.mark.gpu)])
def device(request):
    if request.param == "cuda on the host":
        request.getfixturevalue("stand_in")
    elif not devices.availability(request.param).usable:
        pytest.skip(devices.availability(request.param).text)
    return request.param.split()[0]


def solved(network, algorithm, device, **options):
    solution = gn.solve(network, algorithm.problem, algorithm=algorithm.name, device=device, **options)
    gn.verify(network, solution)
    assert solution.device == device
    return solution


@each_algorithm
def test_cases_and_awkward_networks(algorithm, device):
    rows = [row for row in json.loads((CASES / "expected.json").read_text()) if row["problem"] == algorithm.problem]
    known = [(gn.load(CASES / row["file"]), row["status"], row.get("value")) for row in rows]
    for network in map(awkward, range(200)):
        best = (
            reference.best_flow(network) if algorithm.problem == "flow" else reference.best_path(network, "gain-path")
        )
        known.append((network, *best[:2]))
    for network, status, value in known:
        if not algorithm.obstacle(network) and (solution := solved(network, algorithm, device)).status != "gain-cycle":
            assert (solution.status, solution.value) == (status, value and pytest.approx(value, rel=1e-8))


@each_algorithm
@pytest.mark.parametrize("probability", [0.02, 0.1, 0.9])
def test_larger_networks_in_any_arc_order(algorithm, device, probability):
    network = generate("random", nodes=100 if algorithm.problem == "flow" else 500, probability=probability)
    order = np.random.default_rng(0).permutation(network.arc_count)
    shuffled = network.replace(**{name: getattr(network, name)[order] for name in ("tail", "head", "capacity", "gain")})
    for variant in (network, shuffled):
        assert solved(variant, algorithm, device).value == pytest.approx(
            gn.solve(network, algorithm.problem).value, rel=1e-9
        )


@each_algorithm
def test_many_rounds_in_one_call_give_the_same_answers(algorithm, monkeypatch):
    monkeypatch.setattr("gainnet_gui.devices.threads._CHAINED_FROM_ARCS", 0)
    test_cases_and_awkward_networks(algorithm, "threads")


@each_algorithm
def test_playback_and_cancel(algorithm, device):
    network = case("paper-gain-path")
    solution = solved(network, algorithm, device, trace=True)
    trace = solution.trace
    rounds = [step for step in range(len(trace)) if trace.sentence(step).startswith("Round")]
    assert np.isnan(trace.state(t.LABEL, rounds[0])).sum() == 4 and trace.state(t.SCALAR, -1)[t.VALUE] == solution.value
    control = gn.Control()
    control.cancel()
    assert solved(network, algorithm, device, control=control).bound >= solution.value


def test_a_generating_cycle_stops_bellman_ford_promptly(device):
    solution = solved(case("slow-gain-cycle"), ON_DEVICES[0], device)
    assert solution.status == "gain-cycle" and solution.steps < 50
    solution = gn.solve(case("slow-gain-cycle"), "gain-path", device=device)
    assert (solution.value, solution.algorithm, solution.device) == (
        1,
        "search",
        "cpu",
    ) and "one core" in solution.notes[-1]


@pytest.mark.parametrize("algorithm", [a for a in ALGORITHMS if a.problem == "tolerance"], ids=lambda a: a.name)
def test_threads_share_out_the_lower_tolerances(algorithm):
    for network in [*map(awkward, range(100)), *(generate("grid", seed, rows=6, columns=20) for seed in range(20))]:
        shared, alone = solved(network, algorithm, "threads", trace=True), solved(network, algorithm, "cpu")
        if alone.tolerances:
            assert (
                shared.tolerances.low.tolist()
                == alone.tolerances.low.tolist()
                == shared.trace.state(t.LOW, -1).tolist()
            )


def solve_twice_at_once():
    network = generate("random", nodes=400, probability=0.5)
    with ThreadPoolExecutor(2) as pool:
        assert len({s.value for s in pool.map(lambda _: solved(network, ON_DEVICES[0], "threads"), range(60))}) == 1


def test_two_solves_at_once_do_not_abort_numbas_own_thread_pool():
    script = "from tests.devices.test_devices import solve_twice_at_once as run; run()"
    subprocess.run(
        [sys.executable, "-c", script], cwd=ROOT, env=os.environ | {"NUMBA_THREADING_LAYER": "workqueue"}, check=True
    )


def test_the_arcs_stay_on_the_gpu_between_iterations(stand_in):
    network = generate("random", nodes=40, probability=0.5)
    assert gn.solve(network, "flow", device="cuda").steps > 100
    assert sum(size >= network.arc_count for size in stand_in.uploads) == 3


def test_out_of_gpu_memory_falls_back_and_says_so(stand_in):
    for room in (0, 900):
        stand_in.room = room
        solution = gn.solve(case("paper-flow"), "flow", device="cuda")
        assert (solution.device, solution.value) == (
            "cpu",
            pytest.approx(20.875),
        ) and "ran out of memory" in solution.notes[0]


@each_algorithm
@pytest.mark.parametrize("method", ["set", "fill", "get"])
def test_a_driver_error_at_any_moment_falls_back_and_frees_the_memory(stand_in, monkeypatch, algorithm, method):
    network, working = case("paper-gain-path"), getattr(DeviceArray, method)
    expected, stand_in.room = gn.solve(network, algorithm.problem).value, 10**6
    gc.disable()  # as in the window
    try:
        for lucky in itertools.count():
            calls = itertools.count()

            def failing(*arguments, calls=calls, lucky=lucky):
                if next(calls) >= lucky:
                    raise CUDARuntimeError("cudaErrorLaunchTimeout: the launch timed out and was terminated")
                return working(*arguments)

            monkeypatch.setattr(DeviceArray, method, failing)
            solution = gn.solve(network, algorithm.problem, algorithm=algorithm.name, device="cuda")
            assert solution.value == pytest.approx(expected) and stand_in.room == 10**6
            if solution.device == "cuda":
                break
            assert "The GPU failed (cudaErrorLaunchTimeout" in solution.notes[0]
    finally:
        gc.enable()
    assert lucky > 1


def test_the_errors_that_are_caught_are_cupy_s_own():
    cupy = pytest.importorskip("cupy")
    errors = cupy.cuda.runtime.CUDARuntimeError(2), cupy.cuda.memory.OutOfMemoryError(1, 1)
    for error in (*errors, cupy.cuda.compiler.CompileException("bad", "", "", ())):
        with pytest.raises(devices.DeviceFailure), cuda._giving_up():
            raise error


def test_a_missing_device_is_an_error_with_the_install_command(monkeypatch, capsys):
    monkeypatch.setattr(devices.importlib.util, "find_spec", lambda _: None)
    monkeypatch.setattr(sys, "platform", "linux")
    assert (
        cli.main(["solve", str(CASES / "paper-flow.gainnet"), "--problem", "flow", "--device", "cuda", "--json"]) == 2
    )
    assert "cupy-cuda12x" in json.loads(capsys.readouterr().out)["message"]
    assert cli.main(["devices"]) == 0
    assert [line.split()[1] for line in capsys.readouterr().out.splitlines()] == [
        "available",
        "available",
        "unavailable",
    ]


def test_auto_goes_by_size(monkeypatch):
    monkeypatch.setattr(devices, "core_count", lambda: 2)
    for nodes, device in ((100, "cpu"), (1500, "threads")):
        assert gn.solve(generate("fully-dense", nodes=nodes), "gain-path", algorithm="bellman-ford").device == device


def test_a_job_that_cannot_fit_is_refused_before_it_starts(monkeypatch):
    network = generate("fully-dense", nodes=1200)
    monkeypatch.setattr(memory, "available_bytes", lambda: 1e8)
    with pytest.raises(gn.InputError, match="augmenting needs about"):
        gn.solve(network, "flow", algorithm="augmenting")
    assert not network.derived


@pytest.mark.parametrize("architecture", ["sm_75", "sm_86", "sm_90"])
def test_every_kernel_compiles_with_nvrtc(architecture):
    if not os.environ.get("CI"):
        pytest.importorskip("cupy")
    from cupy_backends.cuda.libs import nvrtc

    program = nvrtc.createProgram(cuda.SOURCE, "rounds.cu", [], [])
    nvrtc.compileProgram(program, [*cuda.OPTIONS, f"-arch={architecture}"])
    binary = nvrtc.getCUBIN(program)
    assert binary.startswith(b"\x7fELF") and b"gather" in binary and b"commit" in binary
    assert not nvrtc.getProgramLog(program).strip("\0 \n")
