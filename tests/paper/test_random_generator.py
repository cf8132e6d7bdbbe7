from collections import Counter

import numpy as np

from lrpcc.heuristics.random_generator import below, new_generator, permute, uniform


def test_the_stream_is_that_of_marsaglias_paper():
    generator = new_generator(88172645463325252)
    number = uniform(generator)
    assert generator[0] == 8748534153485358512
    assert number == (8748534153485358512 >> 11) / 2**53


def test_a_seed_of_zero_still_gives_every_number():
    generator = new_generator(0)
    assert {below(generator, 5) for _ in range(100)} == set(range(5))


def test_every_order_is_about_as_likely():
    generator, order, seen = new_generator(88172645463325252), np.zeros(3, int), Counter()
    for _ in range(1200):
        permute(generator, order)
        seen[tuple(order)] += 1
    assert len(seen) == 6
    assert min(seen.values()) > 160
