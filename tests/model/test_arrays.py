import numpy as np
import pytest

from exactflow.model.arrays import listed


@pytest.mark.parametrize(
    ("values", "objects"),
    [
        (np.arange(10_000) % 1_000 + 1_000, 1_000),
        (np.arange(10_000) // 10 * 10**9 - 10**12 + 7, 1_000),
        (np.arange(10_000) + 1_000, 10_000),
        (np.array([10**30 + at for at in range(10_000)]), 10_000),
    ],
    ids=["small", "runs", "different", "long"],
)
def test_a_list_has_the_arrays_values_and_shares_equal_ones(values, objects):
    found = listed(values)
    assert found == values.tolist()
    assert set(map(type, found)) == {int}
    assert len(set(map(id, found))) == objects
