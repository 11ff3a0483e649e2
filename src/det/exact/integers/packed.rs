//! Sums of products of sparse polynomials, with each monomial packed into a few words.

use dashu_int::IBig;

use super::polynomial::IntegerPolynomial;
use crate::det::work::Work;
use crate::error::{Error, Result};

/// Refuses an answer that has at least this many terms, if they cannot be held.
pub fn check_answer(terms: f64, axes: usize) -> Result<()> {
    let bytes = terms * (4.0 * axes as f64 + 80.0);
    crate::limits::check_memory(
        format_args!("the answer, of at least {terms:.1e} terms,"),
        bytes,
        "fix some variables with ⟨set⟩",
    )
}

/// Terms by ascending key. Adding keys multiplies monomials.
pub type Terms<const W: usize> = Vec<([u64; W], IBig)>;

/// Calls a function that is generic in the number of words, with enough words for a packing.
macro_rules! with_words {
    ($packing:expr, $function:ident($($argument:expr),*)) => {
        match $packing.words() {
            0..=1 => $function::<1>($($argument),*),
            2 => $function::<2>($($argument),*),
            3..=8 => $function::<8>($($argument),*),
            _ => $function::<{ $crate::det::exact::integers::packed::MOST_WORDS }>($($argument),*),
        }
    };
}
pub(crate) use with_words;

pub const MOST_WORDS: usize = 64;

/// The (word, shift, mask) of each axis. The first axis is the most significant.
#[derive(Clone, Debug)]
pub struct Packing(Vec<(usize, u32, u64)>);

impl Packing {
    /// For powers up to these.
    pub fn new(highest: &[u64]) -> Result<Self> {
        let (mut word, mut free) = (0, u64::BITS);
        let field = |&highest: &u64| {
            let bits = u64::BITS - highest.leading_zeros();
            if bits > free {
                (word, free) = (word + 1, u64::BITS);
            }
            free -= bits;
            (word, free % u64::BITS, (1 << bits) - 1)
        };
        let packing = Self(highest.iter().map(field).collect());
        if packing.words() > MOST_WORDS {
            let (bits, most) = (64 * packing.words(), 64 * MOST_WORDS);
            return Err(Error::limit(format!(
                "the powers in one term need {bits} bits, over the limit of {most}; fix some variables with ⟨set⟩"
            )));
        }
        Ok(packing)
    }

    pub fn words(&self) -> usize {
        self.0.last().map_or(0, |field| field.0 + 1)
    }

    pub fn key<const W: usize>(&self, factors: impl Iterator<Item = (usize, u32)>) -> [u64; W] {
        let mut key = [0; W];
        factors.for_each(|(axis, power)| key[self.0[axis].0] += u64::from(power) << self.0[axis].1);
        key
    }

    pub fn pack<const W: usize>(&self, polynomial: IntegerPolynomial) -> Terms<W> {
        let keys: Vec<_> = (0..polynomial.integers.len())
            .map(|term| self.key(polynomial.powers_of(term).iter().copied().enumerate()))
            .collect();
        keys.into_iter().zip(polynomial.integers).rev().collect()
    }

    /// With scale 1.
    pub fn unpack<const W: usize>(&self, terms: Terms<W>) -> Result<IntegerPolynomial> {
        check_answer(terms.len() as f64, self.0.len())?;
        let mut polynomial = IntegerPolynomial::zero(self.0.len());
        polynomial.powers.reserve(terms.len() * self.0.len());
        for (key, _) in terms.iter().rev() {
            polynomial
                .powers
                .extend(self.0.iter().map(|&(word, shift, mask)| (key[word] >> shift & mask) as u32));
        }
        polynomial.integers = terms.into_iter().rev().map(|term| term.1).collect();
        Ok(polynomial)
    }
}

/// A sum that joins like terms whenever it has doubled, so its memory follows its size.
pub struct Sum<const W: usize> {
    terms: Terms<W>,
    joined: usize,
}

impl<const W: usize> Sum<W> {
    pub fn new() -> Self {
        Self { terms: Vec::new(), joined: 0 }
    }

    pub fn len(&self) -> usize {
        self.terms.len()
    }

    /// Adds the product of a polynomial and one term.
    pub fn add(&mut self, polynomial: &Terms<W>, key: &[u64; W], factor: &IBig) {
        let product = |(other, integer): &([u64; W], IBig)| {
            (std::array::from_fn(|word| other[word] + key[word]), integer * factor)
        };
        self.terms.extend(polynomial.iter().map(product));
        if self.terms.len() > 2 * self.joined + (1 << 16) {
            self.join();
        }
    }

    fn join(&mut self) {
        // This sort merges the runs that are already in order.
        self.terms.sort_by_key(|term| term.0);
        self.terms.dedup_by(|next, kept| {
            let is_like = next.0 == kept.0;
            if is_like {
                kept.1 += &next.1;
            }
            is_like
        });
        self.terms.retain(|term| !term.1.is_zero());
        self.joined = self.terms.len();
    }

    pub fn finish(mut self) -> Terms<W> {
        self.join();
        self.terms.shrink_to_fit();
        self.terms
    }
}

/// The bytes of one term while it is summed, where integers have about this many bits.
pub fn term_bytes(words: usize, bits: f64) -> f64 {
    2.0 * (8.0 * words as f64 + 24.0) + if bits > 128.0 { bits / 8.0 + 16.0 } else { 0.0 }
}

/// Stops a sum that has outgrown memory.
pub fn check_growth(terms: usize, term_bytes: f64, expected: f64) -> Result<()> {
    if terms as f64 * term_bytes <= crate::limits::MOST_BYTES / 2.0 {
        return Ok(());
    }
    Err(Error::limit(format!(
        "the answer may have {expected:.1e} terms, and its partial sums passed the limit of {terms} that fit in memory; fix some variables with ⟨set⟩"
    )))
}

/// The product of two polynomials whose powers `packing` can hold.
pub fn product(
    packing: &Packing,
    a: IntegerPolynomial,
    b: IntegerPolynomial,
    work: &Work,
) -> Result<IntegerPolynomial> {
    fn multiply<const W: usize>(
        packing: &Packing,
        long: IntegerPolynomial,
        short: IntegerPolynomial,
        work: &Work,
    ) -> Result<IntegerPolynomial> {
        let bits = |p: &IntegerPolynomial| {
            p.integers.iter().map(dashu_base::BitTest::bit_len).max().unwrap_or(0) as f64
        };
        let (bytes, most) = (
            term_bytes(W, bits(&long) + bits(&short)),
            long.integers.len() as f64 * short.integers.len() as f64,
        );
        let (long, mut sum) = (packing.pack::<W>(long), Sum::new());
        for (key, factor) in packing.pack(short) {
            sum.add(&long, &key, &factor);
            check_growth(sum.len(), bytes, most)?;
            work.advance(0)?;
        }
        packing.unpack(sum.finish())
    }
    let scale = &a.scale * &b.scale;
    let (long, short) = if a.integers.len() >= b.integers.len() { (a, b) } else { (b, a) };
    Ok(IntegerPolynomial { scale, ..with_words!(packing, multiply(packing, long, short, work))? })
}
