"""The six core lessons at their defaults, as a careful NumPy user would write them.

Usage: peer.py LESSON SECONDS. Prints nanoseconds a trial, then the estimate.
Work is in blocks that fit the cache, into arrays that are made once. Each keeps
the moments and the histogram that mclab keeps; the best of two block sizes counts.
"""
import math
import sys
import time

import numpy as np

rng = np.random.Generator(np.random.SFC64(1))  # NumPy's fastest generator


class Summary:
    """Sums of powers 1 to 4 and, if there is a range, 1,024 bins with two for overflow."""

    def __init__(self, size, lo=None, hi=None):
        self.n, self.sums, self.lo, self.hi = 0, np.zeros(4), lo, hi
        self.bins = np.zeros(1026, np.int64)
        self.d, self.dd, self.index = np.empty(size), np.empty(size), np.empty(size, np.intp)

    def add(self, x):
        d, dd, index = self.d[: len(x)], self.dd[: len(x)], self.index[: len(x)]
        np.subtract(x, x[0], out=d)
        np.multiply(d, d, out=dd)
        self.n += len(x)
        self.sums += (d.sum() + len(x) * x[0], d @ d, dd @ d, dd @ dd)
        if self.lo is not None:
            scale = 1024 / (self.hi - self.lo)
            np.multiply(x, scale, out=d)
            d += 1 - self.lo * scale
            np.clip(d, 0, 1025, out=d)
            np.copyto(index, d, casting="unsafe")
            self.bins += np.bincount(index, minlength=1026)

    def mean(self):
        return self.sums[0] / self.n


def buffon(size):
    angle, distance, hits, counts = np.empty(size), np.empty(size), np.empty(size), Summary(size)
    batches = np.zeros(101, np.int64)
    while True:
        rng.random(out=angle)
        angle *= np.pi
        np.sin(angle, out=angle)
        rng.random(out=distance)
        np.less_equal(distance, angle, out=hits, casting="unsafe")
        counts.add(hits)
        batches += np.bincount(hits.reshape(-1, 100).sum(axis=1).astype(np.intp), minlength=101)
        yield 2 / counts.mean()


def inversion(size):
    x, draws = np.empty(size), Summary(size, 0, 6)
    while True:
        rng.random(out=x)
        np.subtract(1, x, out=x)
        np.log(x, out=x)
        np.negative(x, out=x)
        draws.add(x)
        yield draws.mean()


def box_muller(size):
    radius, x, y, draws, products = np.empty(size), np.empty(size), np.empty(size), Summary(size, -3.3, 3.3), 0
    while True:
        rng.random(out=radius)
        np.log(radius, out=radius)
        radius *= -2
        np.sqrt(radius, out=radius)
        rng.random(out=y)
        y *= 2 * np.pi
        np.cos(y, out=x)
        np.sin(y, out=y)
        x *= radius
        y *= radius
        draws.add(x)
        draws.add(y)
        products += x @ y
        yield draws.mean()


def rejection(size):
    x, u, ratio, draws, n = np.empty(size), np.empty(size), np.empty(size), Summary(size, 0, 1), 0
    while True:
        rng.random(out=x)
        rng.random(out=u)
        np.subtract(1, x, out=ratio)
        ratio *= ratio
        ratio *= x
        ratio *= 12 / (16 / 9)
        draws.add(x[u <= ratio])
        n += size
        yield draws.n / n


def importance(size):
    x, w, h, terms, plain, weights = np.empty(size), np.empty(size), np.empty(size), Summary(size), Summary(size), np.zeros(3)
    while True:
        rng.standard_exponential(out=w)
        np.add(w, 2.6, out=x)
        np.greater(x, 2.6, out=h, casting="unsafe")
        x *= x
        x *= -0.5
        w += x
        w -= 0.5 * math.log(2 * math.pi)
        np.exp(w, out=w)
        weights += (w.sum(), w @ w, w.max())
        w *= h
        terms.add(w)
        rng.standard_normal(out=x)
        np.greater(x, 2.6, out=h, casting="unsafe")
        plain.add(h)
        yield terms.mean()


def metropolis(size):
    x, draws = 3.0, Summary(size, -3.3, 3.3)
    while True:  # each step needs the last, so only the draws and the summaries are vectorised
        chain = []
        for step, log_u in zip(rng.uniform(-1, 1, size).tolist(), np.log(rng.random(size)).tolist()):
            y = x + step
            if log_u <= (x * x - y * y) / 2:
                x = y
            chain.append(x)
        draws.add(np.array(chain))
        yield draws.mean()


def measure(lesson, size, seconds):
    blocks = lesson(size)
    next(blocks)
    count, began = 0, time.perf_counter()
    while time.perf_counter() - began < seconds:
        estimate, count = next(blocks), count + size
    return 1e9 * (time.perf_counter() - began) / count, estimate


chosen = globals()[sys.argv[1].replace("-", "_")]
print(*min(measure(chosen, size, float(sys.argv[2]) / 2) for size in (8000, 32000)))
