"""Finds the order and the largest stable Courant numbers of a tableau given as lists."""

import dgwave

# Entries may be numbers, or text to keep them exact. Shu and Osher's third-order method:
A = [[0, 0, 0], [1, 0, 0], ["1/4", "1/4", 0]]
b = ["1/6", "1/6", "2/3"]
method = dgwave.Method((A, b))

print("order", dgwave.properties(method).row()["order"])
for degree in range(4):
    limit = dgwave.cfl(method, degree=degree).row()
    print(f"degree {degree}: C <= {limit['courant_max']:.4f}")
