"""For which gains k is a feedback loop stable?

The plant is N(s)/D(s), and the closed loop's poles are the roots of D + k*N. As k varies, stability
can change only when a pole crosses the imaginary axis. There s and -s are both poles, so a
resultant vanishes. One exact test between each two such gains settles all the rest.
"""

from fractions import Fraction
from itertools import pairwise

import algebra as al

numerator = al.Poly("s^2 + 2s + 4")
denominator = al.Poly("s (s + 4) (s + 6) (s^2 + 1.4s + 1)")
loop = denominator + al.Poly("k") * numerator

critical = al.real_roots(al.resultant(loop, loop.subs(s="-s"), "s"))
print("the gains where stability may change:")
for gain in critical:
    print(f"  {gain.digits(10)}, a root of {gain.minimal_polynomial('k')}")

# The isolating intervals are disjoint, so a gain between two of them is between the two roots.
between = [Fraction(a.interval[1] + b.interval[0], 2) for a, b in pairwise(critical)]
trials = [critical[0].interval[0] - 1, *between, critical[-1].interval[1] + 1]
ends = ["-oo", *(gain.digits(10) for gain in critical), "oo"]
for (lower, upper), trial in zip(pairwise(ends), trials):
    verdict = "stable" if al.is_stable(loop.subs(k=trial)) else "unstable"
    print(f"{verdict} for {lower} < k < {upper}")
