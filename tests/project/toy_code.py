"""A made-up design code, with wide bounds, many records and one test."""

from dampcalc.codes import en
from dampcalc.codes.code import DesignCode, assumed
from dampcalc.codes.device_tests import KINDS, TYPE, Step

_RULES = {"lower_bound": assumed(0.6, "Toy §1"), "upper_bound": assumed(1.4, "Toy §2"), "fewest_records": assumed(4)}
CODE = DesignCode("Toy", {**en.CODE.rules, **_RULES}, dict.fromkeys(KINDS, (Step(TYPE, "Shake", 1, 1, 3, "Holds"),)))
