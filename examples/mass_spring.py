"""The modes of two masses on springs, and the damping at which one of them stops oscillating.

    wall --spring, damper-- mass 1 --spring-- mass 2 --spring-- wall

A motion exp(s*t)*v solves M x'' + C x' + K x = 0 when (M s^2 + C s + K) v = 0.
"""

import algebra as al

M = al.Matrix([[1, 0], [0, 2]])
C = al.Matrix([["c", 0], [0, 0]])
K = al.Matrix([[3, -1], [-1, 2]])
s = al.Poly("s")
system = M * s**2 + C * s + K

characteristic = al.det(system)
print("det =", characteristic)

print("with damping c = 1:")
for eigenvalue in al.polynomial_eigenvalues(system.subs(c=1)).finite:
    value = complex(eigenvalue)
    if value.imag > 0:
        print(f"  a mode decays at rate {-value.real:.9f}, with angular frequency {value.imag:.9f}")
print("  every motion dies away:", al.is_stable(characteristic.subs(c=1)))

# At critical damping two eigenvalues meet, so the discriminant vanishes.
for critical in al.real_roots(al.discriminant(characteristic, "s"), "(0, oo)"):
    (double,) = al.real_roots(characteristic.subs(c=critical))
    print(f"critical damping c = {critical.digits(10)}")
    print(f"  s = {double.digits(10)} has multiplicity {double.multiplicity}")
