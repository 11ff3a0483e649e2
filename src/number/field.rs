//! Scalar arithmetic modulo a prime, and the choice of primes.

use std::hash::{BuildHasher, RandomState};

use dashu_base::Sign;
use dashu_int::IBig;

/// The vector kernels take primes under 2 to this power.
pub(crate) const SMALL_PRIME_BITS: u32 = 25;
/// Checks take primes under 2 to this power, so that 255 products add up within 128 bits.
pub(crate) const LARGE_PRIME_BITS: u32 = 60;

/// A reproducible stream of random numbers (SplitMix64).
#[derive(Clone, Debug)]
pub(crate) struct Random(pub u64);

impl Random {
    /// A stream from the system's entropy, for checks whose odds must hold whatever the input is.
    pub fn unpredictable() -> Self {
        Self(RandomState::new().hash_one(0u8))
    }

    pub fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ z >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        z ^ z >> 31
    }
}

/// The integers from 0 to prime − 1.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Field {
    pub prime: u64,
}

impl Field {
    #[inline]
    pub fn reduce(self, wide: u128) -> u64 {
        (wide % u128::from(self.prime)) as u64
    }

    #[inline]
    pub fn mul(self, a: u64, b: u64) -> u64 {
        if self.prime >> 32 == 0 { a * b % self.prime } else { self.reduce(u128::from(a) * u128::from(b)) }
    }

    #[inline]
    pub fn add(self, a: u64, b: u64) -> u64 {
        (a + b).min((a + b).wrapping_sub(self.prime))
    }

    #[inline]
    pub fn sub(self, a: u64, b: u64) -> u64 {
        self.add(a, self.prime - b)
    }

    /// Σ a·b over the pairs.
    #[inline]
    pub fn dot(self, pairs: impl Iterator<Item = (u64, u64)>) -> u64 {
        self.reduce(pairs.fold(0u128, |sum, (a, b)| {
            let sum = sum + u128::from(a) * u128::from(b);
            if sum >> 127 == 0 { sum } else { self.reduce(sum).into() }
        }))
    }

    pub fn pow(self, mut base: u64, mut power: u64) -> u64 {
        let mut raised = 1;
        while power > 0 {
            if power & 1 == 1 {
                raised = self.mul(raised, base);
            }
            (base, power) = (self.mul(base, base), power >> 1);
        }
        raised
    }

    /// The inverse, or 0 for 0.
    pub fn inverse(self, a: u64) -> u64 {
        self.pow(a, self.prime - 2)
    }

    /// The inverses of nonzero values, for the price of one (Montgomery's trick).
    pub fn inverses(self, values: &[u64]) -> Vec<u64> {
        let mut product = 1;
        let mut inverses = Vec::with_capacity(values.len());
        for &value in values {
            inverses.push(product);
            product = self.mul(product, value);
        }
        let mut inverse = self.inverse(product);
        for (before, &value) in inverses.iter_mut().zip(values).rev() {
            (*before, inverse) = (self.mul(*before, inverse), self.mul(inverse, value));
        }
        inverses
    }

    #[inline]
    pub fn residue(self, integer: &IBig) -> u64 {
        let (sign, words) = integer.as_sign_words();
        let shift = |high: u64, word: &dashu_int::Word| {
            self.reduce(u128::from(high) << dashu_int::Word::BITS | u128::from(*word))
        };
        let size = match words {
            [word] if u128::from(*word) < u128::from(self.prime) => u128::from(*word) as u64,
            _ => words.iter().rev().fold(0, shift),
        };
        if sign == Sign::Negative { self.sub(0, size) } else { size }
    }

    /// The form that the vector kernels use: between −p/2 and p/2.
    #[inline]
    pub fn centered(self, a: u64) -> f64 {
        (a as i64 - if a > self.prime / 2 { self.prime as i64 } else { 0 }) as f64
    }

    #[inline]
    pub fn of_centered(self, a: f64) -> u64 {
        (a as i64 + if a < 0.0 { self.prime as i64 } else { 0 }) as u64
    }

    pub fn random_nonzero(self, random: &mut Random) -> u64 {
        1 + random.next() % (self.prime - 1)
    }

    fn is_nonzero_square(self, a: u64) -> bool {
        self.pow(a, self.prime / 2) == 1
    }

    fn non_square(self) -> u64 {
        (2..).find(|&z| !self.is_nonzero_square(z)).expect("half of all residues")
    }

    /// A primitive root of unity whose order is a power of two, where that divides p − 1.
    pub fn root_of_unity(self, order: usize) -> Option<u64> {
        (self.prime - 1)
            .is_multiple_of(order as u64)
            .then(|| self.pow(self.non_square(), (self.prime - 1) / order as u64))
    }

    /// A square root of a nonzero square (Tonelli and Shanks).
    pub fn sqrt(self, square: u64) -> u64 {
        let twos = (self.prime - 1).trailing_zeros();
        let odd = (self.prime - 1) >> twos;
        let (mut fix, mut order) = (self.pow(self.non_square(), odd), twos);
        let (mut root, mut excess) = (self.pow(square, odd.div_ceil(2)), self.pow(square, odd));
        while excess != 1 {
            let least = (1..order).find(|&k| self.pow(excess, 1 << k) == 1).expect("a square");
            let step = self.pow(fix, 1 << (order - least - 1));
            (root, fix, order) = (self.mul(root, step), self.mul(step, step), least);
            excess = self.mul(excess, fix);
        }
        root
    }

    /// Whether each of these is a nonzero square.
    pub fn has_square_roots(self, radicands: &[IBig]) -> bool {
        radicands.iter().all(|d| self.is_nonzero_square(self.residue(d)))
    }

    /// Whether an odd number over 61 is a prime in which the radicands have square roots. The
    /// cheap tests come first, since most candidates fail.
    fn suits(self, radicands: &[IBig]) -> bool {
        let has_small_factor =
            [3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43].iter().any(|&d| self.prime.is_multiple_of(d));
        !has_small_factor && self.has_square_roots(radicands) && self.is_prime()
    }

    /// Miller and Rabin's test, with bases that make it a proof for odd numbers of 64 bits.
    fn is_prime(self) -> bool {
        let n = self.prime;
        let bases: &[u64] =
            if n >> 32 == 0 { &[2, 7, 61] } else { &[2, 325, 9375, 28178, 450775, 9780504, 1795265022] };
        let twos = (n - 1).trailing_zeros();
        let passes = |&base: &u64| {
            let start = self.pow(base, (n - 1) >> twos);
            let mut squares =
                std::iter::successors(Some(start), |&x| Some(self.mul(x, x))).take(twos as usize);
            start == 1 || squares.any(|x| x == n - 1)
        };
        bases.iter().all(passes)
    }
}

/// Distinct primes of about `bits` bits, from a random start downward, in which each of
/// `radicands` is a nonzero square.
pub(crate) fn primes(
    bits: u32,
    random: &mut Random,
    radicands: Vec<IBig>,
) -> impl Iterator<Item = Field> + use<> {
    let start = ((1 << bits) - 1 - (random.next() >> (68 - bits))) | 1;
    let candidates = (0..start / 2 - (1 << (bits - 4))).map(move |step| Field { prime: start - 2 * step });
    candidates.filter(move |field| field.suits(&radicands))
}

/// As [`primes`], but first those that are 1 modulo `length`, a power of two, then modulo half of it, and so on.
pub(crate) fn primes_for_transforms(
    bits: u32,
    length: usize,
    radicands: Vec<IBig>,
) -> impl Iterator<Item = Field> {
    let most = length.ilog2().min(bits - 3);
    let with_twos = move |twos: u32| {
        let multiples = (1u64 << (bits - 3 - twos)..1 << (bits - twos)).rev();
        multiples.filter(move |k| twos == most || k % 2 == 1).map(move |k| Field { prime: (k << twos) + 1 })
    };
    (1..=most).rev().flat_map(with_twos).filter(move |field| field.suits(&radicands))
}

/// A prime of just `bits` bits in which each of `radicands` is a nonzero square. All such primes
/// are equally likely, which would not be so for the first one after a random start.
pub(crate) fn random_prime(bits: u32, random: &mut Random, radicands: &[IBig]) -> Field {
    loop {
        let field = Field { prime: random.next() >> (64 - bits) | 1 << (bits - 1) | 1 };
        if field.suits(radicands) {
            return field;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn small_primes_are_prime_and_have_the_roots() {
        let radicands = vec![IBig::NEG_ONE, IBig::from(3)];
        for field in primes(SMALL_PRIME_BITS, &mut Random(1), radicands.clone()).take(30) {
            assert!((2..6000).all(|d| field.prime % d != 0) && field.prime < 1 << SMALL_PRIME_BITS);
            for square in radicands.iter().map(|d| field.residue(d)) {
                assert_eq!(field.pow(field.sqrt(square), 2), square);
            }
        }
    }

    #[test]
    fn large_residues_match_long_division() {
        let field = primes(LARGE_PRIME_BITS, &mut Random(2), Vec::new()).next().unwrap();
        let integer = IBig::from(7).pow(200);
        assert_eq!(IBig::from(field.residue(&integer)), &integer % IBig::from(field.prime));
        assert_eq!(
            field.mul(field.residue(&-&integer), field.inverses(&[5, field.residue(&integer)])[1]),
            field.prime - 1
        );
    }
}
