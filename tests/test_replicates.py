"""Results do not depend on where the replicates run."""

import pytest
from joblib import parallel_config

from caleta import open_run
from caleta.assessment._record import record
from support import ROOT


def results(stock):
    return record(open_run(stock, project=ROOT, cache=False))["results"]


@pytest.mark.parametrize("stock", ["sardina", "jurel"])
def test_two_workers_give_the_results_of_one(stock):
    with parallel_config(backend="loky", n_jobs=2):
        spread = results(stock)
    assert spread == results(stock)


def test_a_dask_cluster_gives_the_same_results():
    from distributed import Client, LocalCluster

    cluster = LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None)
    with cluster, Client(cluster) as client, parallel_config(backend="dask"):
        spread = results("sardina")
        tasks_run = client.run(lambda dask_worker: dask_worker.state.executed_count)
    assert sum(tasks_run.values()) > 0
    assert spread == results("sardina")
