import numpy as np
import pytest

import tiltrisk
from tiltrisk.pipeline.rounding import incompressible, months_adding_up, rates_and_risks


@pytest.fixture
def months():
    """Month × plane × model, with a polar night, twin models, and a plane that gets no light."""
    values = np.random.default_rng(0).uniform(80, 120, (12, 50, 6))
    values[[0, 11]] = values[:, 0] = 0
    values[..., 1] = values[..., 0]
    return values


def test_rounded_months_add_up_to_the_year(months):
    kept = months_adding_up(months.astype(np.float32), months.sum(axis=0))
    np.testing.assert_allclose(kept.sum(axis=0), months.sum(axis=0), rtol=1e-15)
    np.testing.assert_allclose(kept, months, rtol=2e-7)
    assert not kept[[0, 11]].any() and (kept[..., 0] == kept[..., 1]).all()


@pytest.mark.parametrize(("cities", "share", "points"), [(1000, 0, 0), (1001, 6e-8, 4e-5)])
def test_the_largest_rate_is_the_risk_rounded_or_not(months, cities, share, points):
    def rates(totals):
        own = totals[..., None]
        return 100 * ((own - totals[..., None, :]) / np.where(own > 0, own, 1))

    year = months.sum(axis=0)
    year[1, 2:4] = year[1].max() + np.array([1e-4, 2e-4])  # nearly tied for the highest
    kept = rates_and_risks(year, months, cities)
    np.testing.assert_array_equal(abs(kept["deviation_rate"]).max(axis=-1), kept["risk"])
    np.testing.assert_allclose(kept["risk"], abs(rates(year)).max(axis=-1), share)
    np.testing.assert_allclose(kept["deviation_rate"], rates(year), 0, points)
    np.testing.assert_allclose(kept["risk_monthly"], abs(rates(months)).max(axis=-1), 0, points)
    assert (kept["deviation_rate"].astype("f4") == kept["deviation_rate"]).all() == bool(points)


def test_a_study_is_compressed_but_for_rates_with_all_their_digits(small_study):
    with tiltrisk.open_study(small_study) as study:
        large = ("gti_monthly", "deviation_rate", "risk_monthly")
        assert [study[name].encoding["zlib"] for name in large] == [True, False, False]
    assert incompressible(1001) == ()
