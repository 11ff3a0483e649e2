"""Writes the files in fixtures/ with NumPy and SciPy: python3 tests/formats/make_fixtures.py"""

from importlib import import_module
from pathlib import Path

import numpy as np

# SciPy ships no type information.
io = import_module("scipy.io")
sparse = import_module("scipy.sparse")


def main() -> None:
    folder = Path(__file__).parent / "fixtures"
    wide = np.array([[0.1, 2, 0], [-4.5, 0, 6e-7]])
    a, b, c = np.array([[0, 1], [-2, -0.3]]), np.array([[0], [1]]), np.array([[1, 0]])
    plant = {"A": a, "B": b, "C": c, "D": 0}
    stack = np.array([[[1, 2], [3, 4]], [[0, 0.5], [0, 0]], [[1, 0], [0, 1]]])
    named = {f"A{power}": layer for power, layer in enumerate(stack)}
    complex_values = np.array([[1 + 2j, 0], [0.5j, 3]])
    cells = np.empty((1, 3), dtype=object)
    cells[0, :] = list(stack)

    np.save(folder / "wide.npy", wide)
    np.save(folder / "wide-fortran.npy", np.asfortranarray(wide))
    np.save(folder / "wide-big-endian.npy", wide.astype(">f8"))
    np.save(folder / "wide-single.npy", wide.astype("f4"))
    np.save(folder / "integers.npy", np.array([[2**62 + 1, -1], [0, -(2**63)]]))
    np.save(folder / "computed.npy", np.array([[0.1, 0.1 + 0.2]]))
    np.save(folder / "complex.npy", complex_values)
    np.save(folder / "stack.npy", stack)
    np.save(folder / "stack-fortran.npy", np.asfortranarray(stack))
    np.save(folder / "nan.npy", np.array([[1, 2], [np.nan, 4]]))
    np.save(folder / "strings.npy", np.array([["s"]]))
    np.savez(folder / "plant.npz", A=a, B=b, C=c, D=0)
    np.savez_compressed(folder / "stack.npz", A0=stack[0], A1=stack[1], A2=stack[2])
    np.savetxt(folder / "wide.txt", wide, fmt="%g", header="a remark, with a comma")

    io.savemat(folder / "wide.mat", {"M": wide, "remark": "some text"})
    io.savemat(folder / "wide-sparse.mat", {"M": sparse.csc_matrix(wide)}, do_compression=True)
    io.savemat(folder / "wide-v4.mat", {"M": wide}, format="4")
    io.savemat(folder / "complex.mat", {"M": complex_values})
    io.savemat(folder / "complex-sparse.mat", {"M": sparse.csc_matrix(complex_values)})
    io.savemat(folder / "plant.mat", plant, do_compression=True)
    io.savemat(folder / "plant-struct.mat", {"sys": plant})
    io.savemat(folder / "stack.mat", named)
    io.savemat(folder / "stack-pages.mat", {"P": np.moveaxis(stack, 0, 2)})
    io.savemat(folder / "stack-cells.mat", {"coeffs": cells})
    io.savemat(folder / "plant-and-gains.mat", {"A": a, "B": b, "C": c, "pid": {"P": 2, "D": 5}, "Gm": np.inf})
    io.savemat(folder / "two-plants.mat", {"lag": {"A": -5, "B": 1, "C": 2, "D": 7}, "sys": plant})
    io.savemat(folder / "plant-nan.mat", {**plant, "D": np.nan})
    io.savemat(folder / "stack-nan.mat", {**named, "A2": np.full((2, 2), np.nan)})
    io.savemat(folder / "stack-oblong.mat", {"P": stack})
    blocks = np.empty((2, 2), dtype=object)
    blocks.fill(a)
    io.savemat(folder / "cells.mat", {"coeffs": cells, "blocks": blocks, "B": b})

    for layout in ["csr", "csc", "coo", "dia"]:
        sparse.save_npz(folder / f"wide-{layout}.npz", sparse.coo_array(wide).asformat(layout))
    sparse.save_npz(folder / "wide-bsr.npz", sparse.bsr_array(wide, blocksize=(2, 1)))
    np.savez(folder / "plant-flat.npz", A=a, B=b.ravel(), C=c.ravel(), D=0)

    io.mmwrite(folder / "wide.mtx", wide)
    io.mmwrite(folder / "wide-sparse.mtx", sparse.coo_matrix(wide))
    io.mmwrite(folder / "symmetric.mtx", np.array([[1, 2, 3], [2, 4, 5], [3, 5, 6]]), symmetry="symmetric")
    io.mmwrite(folder / "skew.mtx", np.array([[0, 2, 3], [-2, 0, 5], [-3, -5, 0]]), symmetry="skew-symmetric")
    io.mmwrite(folder / "hermitian.mtx", sparse.coo_matrix([[1, 2 + 1j], [2 - 1j, 3]]), symmetry="hermitian")


if __name__ == "__main__":
    main()
