"""A user's program, for mypy alone. An ignored error that did not occur would fail `mypy --strict` too."""

from decimal import Decimal
from fractions import Fraction
from typing import assert_type

import numpy as np
import unitshop as us

instance = us.Instance(machines=2, jobs=[us.Job(weight=Decimal("1.5"), due="3/2"), {"weight": 0.5}])
best = us.solve(instance, time_limit=1.5, on_progress=lambda progress: print(progress.nodes))
assert_type(instance.jobs[0].weight, Fraction)
assert_type(best.completion, list[Fraction] | None)
assert_type(us.hunt(us.solve, runs=3).findings[0].instance, us.Instance)
us.Job(weight=np.int64(2), due=np.float32(1.5))


class Price:
    def __float__(self) -> float:
        return 1.5


us.Job(weight=Price())  # type: ignore[arg-type]
us.solve(instance, timelimit=1)  # type: ignore[call-arg]
us.Instance(machines=2, jobs=[], preemption="always")  # type: ignore[arg-type]
print(us.judge(instance, best).verdict == "optimum")  # type: ignore[comparison-overlap]
