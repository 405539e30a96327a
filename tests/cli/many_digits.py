"""The analysis again from its definitions, in mpmath, sharing nothing with the product."""

from mpmath import mp

TABLEAUX = {
    "rk4": ("0 0 0 0; 1/2 0 0 0; 0 1/2 0 0; 0 0 1 0", "1/6 1/3 1/3 1/6"),
    "radau2a-2": ("5/12 -1/12; 3/4 1/4", "3/4 1/4"),
    "dirk22:gamma=1/4": ("1/4 0; 1/2 1/4", "1/2 1/2"),
    "lobatto3a-3": ("0 0 0; 5/24 1/3 -1/24; 1/6 2/3 1/6", "1/6 2/3 1/6"),
    "dirk43": ("1/2 0 0 0; 1/6 1/2 0 0; -1/2 1/2 1/2 0; 3/2 -3/2 1/2 1/2", "3/2 -3/2 1/2 1/2"),
}


def numbers(text):
    return mp.matrix([[mp.mpf(entry) for entry in row.split()] for row in text.split(";")])


def symbol(degree, flux, k):
    up, down, shift = (1 + flux) / 2, (1 - flux) / 2, mp.expj(k)
    matrix = mp.matrix(degree + 1)
    for i in range(degree + 1):
        for m in range(degree + 1):
            volume = 2 if m < i and (i + m) % 2 else 0
            right = up + down * (-1) ** m * shift
            matrix[i, m] = (2 * i + 1) * (volume - right + (-1) ** i * right / shift)
    return matrix


def modes(method, degree, flux, ratio, k):
    """(energy, Im Omega, Re Omega - K) of each mode, the most energetic first."""
    with mp.workdps(170):
        flux, k, courant = mp.mpf(flux), mp.mpf(k), mp.mpf(ratio) / (2 * degree + 1)
        a, b = (numbers(text) for text in TABLEAUX[method])
        reduced = a - mp.ones(a.rows, 1) * b
        zeros, poles = (mp.eig(matrix, right=False) for matrix in (reduced, a))
        values, vectors = mp.eig(symbol(degree, flux, k))
        bessel = [mp.sqrt(mp.pi / k) * mp.besselj(i + 0.5, k / 2) for i in range(degree + 1)]
        nu = mp.lu_solve(vectors, [(2 * i + 1) * mp.j**i * j for i, j in enumerate(bessel)])
        energies = [abs(nu[i] * mp.norm(vectors[:, i])) ** 2 for i in range(degree + 1)]
        found = []
        for energy, value in zip(energies, values, strict=True):
            z = courant * value
            log_r = sum(mp.log(1 - z * s) for s in zeros) - sum(mp.log(1 - z * s) for s in poles)
            found.append((energy / sum(energies), log_r.real / courant, -log_r.imag / courant - k))
        return sorted(([float(mp.chop(x, 1e-150)) for x in mode] for mode in found), reverse=True)
