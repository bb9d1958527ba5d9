"""A Dask cluster on this machine, with no dashboard."""

from distributed import LocalCluster


def local_cluster(workers, *, threads=1, processes=False):
    return LocalCluster(
        n_workers=workers,
        threads_per_worker=threads,
        processes=processes,
        host="127.0.0.1",
        protocol="tcp",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    )
