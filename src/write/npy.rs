//! NumPy's .npy format, version 1.0.

use std::io::{self, Write};

use ndarray::{ArrayRef, Dimension};
use num_complex::Complex64;

/// Writes an array of `f64` or `Complex64` as a .npy file: float64 where every value is real,
/// and complex128 otherwise.
pub fn npy<T: Copy + Into<Complex64>, D: Dimension>(
    out: &mut dyn Write,
    array: &ArrayRef<T, D>,
) -> io::Result<()> {
    const MAGIC: &[u8] = b"\x93NUMPY\x01\x00";
    const ALIGNMENT: usize = 64;
    let values = || array.iter().map(|&value| value.into());
    let complex = values().any(|value: Complex64| value.im != 0.0);
    let shape: String = array.shape().iter().map(|length| format!("{length}, ")).collect();
    let kind = if complex { "<c16" } else { "<f8" };
    let header = format!("{{'descr': '{kind}', 'fortran_order': False, 'shape': ({shape}), }}");
    let length = (MAGIC.len() + 2 + header.len() + 1).next_multiple_of(ALIGNMENT) - MAGIC.len() - 2;
    out.write_all(MAGIC)?;
    out.write_all(&u16::try_from(length).map_err(io::Error::other)?.to_le_bytes())?;
    writeln!(out, "{header:<0$}", length - 1)?;
    for value in values() {
        out.write_all(&value.re.to_le_bytes())?;
        if complex {
            out.write_all(&value.im.to_le_bytes())?;
        }
    }
    Ok(())
}
