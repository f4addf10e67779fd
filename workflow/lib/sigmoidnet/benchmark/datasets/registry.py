"""Data sets by their key in the config, in the order of the tables."""

from sigmoidnet.benchmark.datasets import dream4, netsim

DATASETS = {
    "dream4_size10": dream4.dream4(10),
    "dream4_size100": dream4.dream4(100),
    "netsim1": netsim.netsim(1),
    "netsim2": netsim.netsim(2),
    "netsim3": netsim.netsim(3),
}
