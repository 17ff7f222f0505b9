"""The Python half of benchmark_python: python_loop.py PROJECT TAG SOLVES THREADS. Prints the seconds of the loops."""
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import gibbsflow as gf


def loop(plant: gf.Project, tag: str, solves: int) -> float:
    first = plant[tag]
    total = 0.0
    for step in range(1, solves + 1):
        plant[tag] = first * (1 + 0.2 * step / solves)
        total += plant.solve()["product.d50"]
    return total


def main(project: str, tag: str, solves: int, threads: int) -> None:
    plant = gf.load(project)
    plant.solve()
    start = time.perf_counter()
    with ThreadPoolExecutor(threads) as pool:
        others = [pool.submit(loop, plant.copy(), tag, solves) for _ in range(threads - 1)]
        totals = [loop(plant, tag, solves), *(other.result() for other in others)]
    print(time.perf_counter() - start, sum(totals) / threads)


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2], int(sys.argv[3]), int(sys.argv[4]))
