"""The digits that a study keeps of its three largest variables.

Yearly totals keep all of theirs. The months still add up to the year, and a risk is still the
largest of its deviation rates.
"""

import numpy as np

from tiltrisk.analysis.risk.deviation import deviation_rates, risks_of_totals
from tiltrisk.core.arrays import Floats

LARGE_STUDY = 1000
"""With more cities, rates are rounded, which takes a third off study.nc."""
_STEP = 2.0**-14  # points; a power of two ends the numbers in zeros, which compress away


def months_adding_up(short_months: np.ndarray, year: Floats) -> Floats:
    """Month × …, from single precision. The brightest month takes up what rounding lost."""
    months = short_months.astype(float)
    brightest = np.arange(len(months)).reshape(-1, *[1] * year.ndim) == months.argmax(axis=0)
    return np.asarray(months + brightest * (year - months.sum(axis=0)))


def rates_and_risks(year: Floats, months: Floats, cities: int) -> dict[str, Floats]:
    """In a large study the yearly risks keep seven digits, and the rest four decimals."""
    rates, risk, monthly = deviation_rates(year), risks_of_totals(year), risks_of_totals(months)
    if cities > LARGE_STUDY:
        sets_risk = np.abs(rates) > risk[..., None] - _STEP
        rates = np.where(sets_risk, _single(rates), _in_steps(rates))
        risk, monthly = _single(risk), _in_steps(monthly)
    return {"deviation_rate": rates, "risk": risk, "risk_monthly": monthly}


def incompressible(cities: int) -> tuple[str, ...]:
    """With all their digits these would shrink by a seventh, in a third of the time of joining."""
    return () if cities > LARGE_STUDY else ("deviation_rate", "risk_monthly")


def _single(values: Floats) -> Floats:
    return values.astype(np.float32).astype(float)


def _in_steps(values: Floats) -> Floats:
    return np.asarray(np.rint(values / _STEP) * _STEP)
