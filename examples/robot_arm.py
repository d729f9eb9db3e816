"""Inverse kinematics: which joint angles put the hand of a two-link arm on a target?

The cosine and sine of each angle are the unknowns, which makes the equations polynomial.
"""

from math import atan2, degrees

import algebra as al

UPPER_ARM, FOREARM = 3, 2


def poses(x, y):
    """(c1, s1) belongs to the shoulder's angle, and (c2, s2) to the bend of the elbow."""
    return al.solve(
        [
            f"{UPPER_ARM}*c1 + {FOREARM}*(c1*c2 - s1*s2) = {x}",
            f"{UPPER_ARM}*s1 + {FOREARM}*(s1*c2 + c1*s2) = {y}",
            "c1^2 + s1^2 = 1",
            "c2^2 + s2^2 = 1",
        ]
    )


# The second target is exactly at full stretch, and the third a hair beyond it.
for target in [("3", "1"), ("3", "4"), ("3", "4.00000000000000000001")]:
    found = poses(*target)
    print(f"target ({', '.join(target)}){'' if found else ' is out of reach'}")
    for pose in found:
        shoulder = degrees(atan2(pose["s1"], pose["c1"]))
        elbow = degrees(atan2(pose["s2"], pose["c2"]))
        note = ", singular: two poses merge here" if pose.multiplicity > 1 else ""
        print(f"  shoulder {shoulder:.6f} degrees, elbow {elbow:.6f} degrees{note}")
        print(f"    the shoulder's cosine is exactly {pose['c1']}")
