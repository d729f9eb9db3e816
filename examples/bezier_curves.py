"""Where do two cubic Bezier curves cross, and do two others touch or just miss?"""

import algebra as al

wave = al.Curve.bezier([(0, 0), (1, 12), (2, -9), (3, 3)])
zigzag = al.Curve.bezier([(0, 0.5), (13, 1), (-10, 2), (3, 2.5)])

crossings = al.intersect_curves(wave, zigzag).points
print(f"the wave and the zigzag cross {len(crossings)} times")
for crossing in crossings:
    (s, t), (x, y) = map(float, crossing.parameters), map(float, crossing.point)
    print(f"  s = {s:.9f}, t = {t:.9f}: x = {x:.9f}, y = {y:.9f}")

# Floating point cannot tell these three bowls apart.
arch = al.Curve.bezier([(0, 0), (1, 2), (2, 2), (3, 0)])
for lift in ("-1e-30", "0", "1e-30"):
    bowl = al.Curve.bezier([(x, f"{y} + {lift}") for x, y in [(0, 3), (1, 1), (2, 1), (3, 3)]])
    meetings = al.intersect_curves(arch, bowl).points
    print(f"bowl lifted by {lift}: multiplicities {[m.multiplicity for m in meetings]}")
