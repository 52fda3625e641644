"""Inject faults into real processes under load. `checker.py` then checks what the clients saw."""

from tempfile import TemporaryDirectory

from bench.drills.checker import faults_in
from bench.drills.faults import CLUSTER_FAULTS, drill_cluster, drill_embedded

SECONDS_BETWEEN_FAULTS, ROUNDS = 3, 3


def run() -> bool:
    with TemporaryDirectory(prefix="macs-drill-") as folder:
        cluster = drill_cluster(folder, CLUSTER_FAULTS * ROUNDS, SECONDS_BETWEEN_FAULTS)
    with TemporaryDirectory(prefix="macs-drill-") as folder:
        embedded = drill_embedded(folder, SECONDS_BETWEEN_FAULTS)
    passed = True
    for name, seen in [("Cluster", cluster), ("Embedded", embedded)]:
        print(f"\n{name}: {seen}")
        for fault in faults_in(seen):
            passed = False
            print(f"  FAULT: {fault}")
    return passed
