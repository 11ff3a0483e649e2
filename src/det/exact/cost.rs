//! The cost model, in nanoseconds on one core of a 3 GHz processor with AVX-512: the parts that the
//! routes share. Each kernel has its own price. The constants were fitted to the benchmark.

/// The bits that one prime adds to a modulus.
const BITS_A_PRIME: f64 = 24.9;
/// One multiply-add of one lane, in the dense kernels.
pub const MULTIPLY_ADD: f64 = 0.06;
/// One inversion of one lane, which is a long chain of products that wait for each other.
pub const INVERSION: f64 = 35.0;
/// Forming, sorting and adding one product of two terms with short integers.
const TERM_PRODUCT: f64 = 30.0;

/// Making one term of the result.
pub const RESULT_TERM: f64 = 70.0;

/// The primes whose product tells apart the signed integers of this many bits.
pub fn primes_for(bits: f64) -> usize {
    ((bits.max(0.0) + 1.1) / BITS_A_PRIME).ceil() as usize
}

/// Chinese remaindering for one coefficient.
pub fn remaindering(primes: f64) -> f64 {
    30.0 + 6.0 * primes + 0.15 * primes * primes
}

/// One product of a term of this many bits with a term of that many.
pub fn term_product(long_bits: f64, short_bits: f64) -> f64 {
    let beyond_inline = if long_bits > 120.0 { 40.0 } else { 0.0 };
    TERM_PRODUCT + beyond_inline + (long_bits / 64.0) * (1.5 + 0.7 * short_bits / 64.0)
}
