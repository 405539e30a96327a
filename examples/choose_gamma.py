"""Chooses gamma of the two-stage SDIRK family for a band of waves, and checks the choice."""

import dgwave
import numpy as np

band = np.linspace(0, 0.5, 51)
best = dgwave.optimize("dirk22", ratio=15, wavenumber=band).row()
print(f"gamma = {best['gamma']:.6f}, mean error {best['objective']:.3g}")

for method in dgwave.Method("dirk22"), dgwave.Method("dirk22", gamma=best["gamma"]):
    report = dgwave.properties(method).row()
    errors = dgwave.scan(method, ratio=15, wavenumber=band)
    run = dgwave.solve("smooth", method, ratio=15, cells=200).parts["summary"].row()
    print(
        f"gamma = {report['gamma']:.6f}: L-stable {report['l_stable']}, "
        f"largest M_disp {errors['m_disp'].max():.3g}, L1 error of a run {run['l1_error']:.3g}"
    )
