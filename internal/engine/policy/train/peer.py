"""Scores a shard with PyTorch, for the Go tests and benchmarks to compare with."""

import argparse
import time
from pathlib import Path

import torch
from safetensors.torch import load_file, save_file

from network import Grouper, Policy
from shard import Shard


def seconds_for(policy: Policy, shard: Shard, size: int) -> float:
    """The least time that all states took, in batches of this size, sorted to spare padding."""
    batches = list(shard.batches(size, torch.Generator()))
    times = []
    for _ in range(10):
        start = time.perf_counter()
        for batch in batches:
            policy(batch)
        times.append(time.perf_counter() - start)
    return min(times)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name in "weights", "shard", "out":
        parser.add_argument(name, type=Path)
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--time", type=int, nargs="*", default=[], help="batch sizes")
    options = parser.parse_args()
    torch.set_num_threads(options.threads)
    policy, grouper, shard = Policy().eval(), Grouper().eval(), Shard(options.shard.read_bytes())
    policy.load_state_dict(load_file(options.weights / "spinor.safetensors"))
    grouper.load_state_dict(load_file(options.weights / "grouper.safetensors"))
    with torch.inference_mode():
        results = {
            "logits": policy(shard.batch(torch.arange(len(shard)))),
            "directions": grouper(shard.tensors["powers"]),
            "seconds": torch.tensor([seconds_for(policy, shard, size) for size in options.time]),
        }
    save_file(results, options.out)


if __name__ == "__main__":
    main()
