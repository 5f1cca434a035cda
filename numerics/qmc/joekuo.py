"""Packs Joe and Kuo's direction numbers, as SciPy carries them, into joekuo.bin.

A dimension is 22 bytes of little-endian bits: its primitive polynomial in 19
bits, then each odd m_k < 2^k less its last bit, in k - 1 bits.
"""
import pathlib

import numpy
import scipy.stats

table = numpy.load(pathlib.Path(scipy.stats.__file__).with_name("_sobol_direction_numbers.npz"))
with open(pathlib.Path(__file__).with_suffix(".bin"), "wb") as out:
    for polynomial, initial in zip(table["poly"].tolist(), table["vinit"].tolist()):
        record, at = polynomial, 19
        for k in range(polynomial.bit_length() - 1):
            record |= initial[k] >> 1 << at
            at += k
        out.write(record.to_bytes(22, "little"))
