"""A stand-in for the parts of CuPy that the driver uses. It compiles the real kernel source for the host.

It is as strict as a GPU: host and device arrays do not mix, and each argument must have the kernel's own type.
Threads run one after another, last first, which the kernels allow since no thread reads another's result.
"""

import ctypes
import re
import subprocess
import types
import weakref

import numpy as np

PRELUDE = """
#define __global__
static struct { unsigned x; } blockIdx, blockDim, threadIdx;
"""
LAUNCHER = """
extern "C" void launch_{name}(unsigned grid, unsigned block, {parameters}) {{
    blockDim.x = block;
    for (blockIdx.x = grid; blockIdx.x--;) for (threadIdx.x = block; threadIdx.x--;) {name}({arguments});
}}
"""
TYPES = {"long long": np.int64, "int": np.int32, "double": np.float64, "unsigned char": np.uint8}


class OutOfMemoryError(MemoryError):
    pass


class CUDARuntimeError(RuntimeError):
    pass


class CompileException(Exception):
    pass


class DeviceArray:
    def __init__(self, cells):
        self.cells = cells

    def __array__(self, *_, **__):
        raise TypeError("a device array does not convert implicitly")

    def get(self):
        return self.cells.copy()

    def set(self, host):
        assert type(host) is np.ndarray and (host.dtype, host.shape) == (self.cells.dtype, self.cells.shape)
        self.cells[:] = host

    def fill(self, value):
        self.cells.fill(value)

    def __getitem__(self, part):
        assert isinstance(part, slice)
        return DeviceArray(self.cells[part])

    def __setitem__(self, index, values):
        self.cells[index.cells] = values.cells


def _signatures(source):
    found = re.findall(r"__global__ void (\w+)\(([^)]*)\)", source)
    return {name: [" ".join(parameter.split()) for parameter in parameters.split(",")] for name, parameters in found}


def compile_for_host(source, folder):
    launchers = (
        LAUNCHER.format(name=name, parameters=", ".join(given), arguments=", ".join(one.split()[-1] for one in given))
        for name, given in _signatures(source).items()
    )
    (folder / "kernels.cpp").write_text(PRELUDE + source + "".join(launchers))
    command = [
        "c++",
        "-O1",
        "-ffp-contract=off",
        "-Wall",
        "-Werror",
        "-shared",
        "-fPIC",
        "kernels.cpp",
        "-o",
        "kernels.so",
    ]
    subprocess.run(command, cwd=folder, check=True)
    return ctypes.CDLL(str(folder / "kernels.so"))


def _argument(parameter, value):
    wanted = TYPES[parameter.removeprefix("const ").rpartition(" ")[0].rstrip("*")]
    if "*" in parameter:
        assert isinstance(value, DeviceArray) and value.cells.dtype == wanted and value.cells.flags.c_contiguous, (
            parameter
        )
        return ctypes.c_void_p(value.cells.ctypes.data)
    assert type(value) is wanted, parameter
    return np.ctypeslib.as_ctypes_type(wanted)(value.item())


def host_cupy(library):
    """The module. Its `room` is the free device memory, and `uploads` lists the sizes of the arrays sent.

    As in CuPy's pool, an array's memory is free again only once the array is gone and the pool is emptied.
    """
    cupy = types.ModuleType("cupy")
    cupy.room, cupy.uploads = np.inf, []

    pool = []

    def free_all_blocks():
        cupy.room += sum(pool)
        pool.clear()

    def allocated(cells):
        if cupy.room < cells.nbytes:
            raise OutOfMemoryError
        cupy.room -= cells.nbytes
        weakref.finalize(array := DeviceArray(cells), pool.append, cells.nbytes)
        return array

    def asarray(host):
        cupy.uploads.append(len(host))
        return allocated(np.array(host))

    def raw_module(*, code, options):
        def get_function(name):
            def launch(grid, block, arguments):
                assert len(grid) == len(block) == 1 and grid[0] > 0 and 0 < block[0] <= 1024
                given = map(_argument, *zip(*zip(_signatures(code)[name], arguments, strict=True), strict=True))
                getattr(library, f"launch_{name}")(grid[0], block[0], *given)

            return launch

        assert isinstance(options, tuple)
        return types.SimpleNamespace(get_function=get_function)

    cupy.asarray, cupy.RawModule = asarray, raw_module
    cupy.empty = lambda size, dtype: allocated(np.full(size, 113, dtype))  # fresh device memory holds anything
    runtime = types.SimpleNamespace(
        getDeviceCount=lambda: 1, getDevice=lambda: 0, getDeviceProperties=lambda _: {"name": b"host"}
    )
    cupy.cuda = types.SimpleNamespace(runtime=runtime, memory=types.SimpleNamespace(OutOfMemoryError=OutOfMemoryError))
    cupy.cuda.compiler = types.SimpleNamespace(CompileException=CompileException)
    cupy.get_default_memory_pool = lambda: types.SimpleNamespace(free_all_blocks=free_all_blocks)
    cupy.get_default_pinned_memory_pool = lambda: types.SimpleNamespace(free_all_blocks=lambda: None)
    return cupy
