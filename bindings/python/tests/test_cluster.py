import os
import shutil
import signal
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import hardyz
import numpy as np
import pytest


@pytest.mark.parametrize("pool", [ThreadPoolExecutor, lambda count: ProcessPoolExecutor(count, get_context("spawn"))])
def test_any_executor_gives_the_same_bits(pool):
    heights = np.array([[5.0, np.nan], [1e6, 1e15]])
    with pool(2) as executor:
        assert hardyz.z("1e18", executor=executor, with_error=True) == hardyz.z("1e18", with_error=True)
        assert hardyz.z(1e12, executor=executor, parts=3, method="hybrid") == hardyz.z(1e12, method="hybrid")
        assert hardyz.zeros(1, 20_000, executor=executor) == hardyz.zeros(1, 20_000)
        np.testing.assert_array_equal(hardyz.z(heights, executor=executor), hardyz.z(heights))
        with pytest.raises(ValueError, match="1e4"):
            hardyz.z(5, executor=executor, method="hybrid")


def test_dask_survives_the_loss_of_a_worker():
    distributed = pytest.importorskip("distributed")
    cluster = distributed.LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
    )
    with cluster, distributed.Client(cluster) as client:
        workers, killed_at = list(client.run(os.getpid).values()), []

        def kill_one(fraction, seconds_left):
            if not killed_at:
                os.kill(workers[0], getattr(signal, "SIGKILL", signal.SIGTERM))
                killed_at.append(fraction)

        assert hardyz.z("1e23", executor=client, progress=kill_one) == hardyz.z("1e23")
        assert killed_at[0] < 0.5 and workers[0] not in client.run(os.getpid).values()
        assert hardyz.zeros(10**6, 10_000, executor=client) == hardyz.zeros(10**6, 10_000)


def test_cancelling_one_call_on_dask_leaves_an_equal_call_running():
    distributed = pytest.importorskip("distributed")
    settings = {"n_workers": 1, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(**settings) as cluster, distributed.Client(cluster) as client:
        cancelled = []

        def stop(fraction, seconds_left):
            raise TimeoutError

        def start_and_cancel_an_equal_call(fraction, seconds_left):
            if not cancelled:
                with pytest.raises(TimeoutError):
                    hardyz.z("1e22", executor=client, progress=stop)
                cancelled.append(fraction)

        assert hardyz.z("1e22", executor=client, progress=start_and_cancel_an_equal_call) == hardyz.z("1e22")
        assert cancelled[0] < 0.5


RANKS = """
import hardyz
from mpi4py import MPI
from mpi4py.futures import MPICommExecutor

with MPICommExecutor() as executor:
    if executor is not None:
        print(MPI.COMM_WORLD.size, repr(hardyz.z("1e19", executor=executor)))
"""


@pytest.mark.skipif(not shutil.which("mpirun"), reason="needs mpirun")
def test_two_mpi_ranks():
    # Open MPI's settings: shared memory and loopback only, even as root or on one core.
    settings = {
        "OMPI_ALLOW_RUN_AS_ROOT": "1",
        "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
        "OMPI_MCA_rmaps_base_oversubscribe": "1",
        "OMPI_MCA_btl": "self,vader",
        "OMPI_MCA_pml": "ob1",
        "OMPI_MCA_oob_tcp_if_include": "lo",
    }
    command = ["mpirun", "-n", "2", sys.executable, "-c", RANKS]
    # mpirun listens on every interface, so give it a network that has only loopback, where that is allowed.
    private = ["unshare", "--map-root-user", "--net", "sh", "-c", 'ip link set lo up && exec "$@"', "sh"]
    if shutil.which("unshare") and subprocess.run([*private, "true"], capture_output=True).returncode == 0:
        command = private + command
    ran = subprocess.run(command, env=os.environ | settings, capture_output=True, text=True, timeout=120)
    assert ran.stdout.split() == ["2", repr(hardyz.z("1e19"))], ran.stderr
