"""The min-plus product behind the `tropical` cut: min over j and m of a[i, j] + b[j, m] + c[i, m], for each row i.

The inner loop runs along m, which is contiguous in b. Four rows share each pass over b, which quarters its traffic.
"""

import numpy as np

from vobench.kernels.jit import kernel


@kernel
def lightest_by_row(a: np.ndarray, b: np.ndarray, c: np.ndarray, infinity: int, out: np.ndarray) -> None:
    cell = b.dtype.type  # numba widens every sum to 64 bits unless it is cast back, which costs the vector width
    rows = len(a)
    width = b.shape[1]
    least = np.empty((4, width), b.dtype)
    p = least[0]
    q = least[1]
    r = least[2]
    s = least[3]
    for first in range(0, rows, 4):
        least[:] = infinity
        for j in range(len(b)):
            ap = a[first, j]
            aq = a[min(first + 1, rows - 1), j]
            ar = a[min(first + 2, rows - 1), j]
            as_ = a[min(first + 3, rows - 1), j]
            for m in range(width):
                step = b[j, m]
                p[m] = min(p[m], cell(ap + step))
                q[m] = min(q[m], cell(aq + step))
                r[m] = min(r[m], cell(ar + step))
                s[m] = min(s[m], cell(as_ + step))
        for i in range(first, min(first + 4, rows)):
            out[i] = (least[i - first] + c[i]).min()
