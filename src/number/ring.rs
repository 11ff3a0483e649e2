//! The three arithmetics that the vector kernels run in: real, complex, and modulo a prime.

use num_complex::Complex64;

use super::{Field, Lanes, Random, Simd, Vectors};

/// Arithmetic on one number a lane. Each number is made of `PARTS` doubles.
pub(crate) trait Ring: Copy {
    type Simd: Vectors;
    type Scalar: Copy;
    type Vector: Copy;
    const PARTS: usize;
    /// How many products a sum may take before it must be settled.
    const CHAIN: usize = usize::MAX;

    fn simd(self) -> Self::Simd;
    fn constant(self, value: f64) -> Self::Vector;
    fn gather(self, scalar: impl Fn(usize) -> Self::Scalar) -> Self::Vector;
    /// The settled product.
    fn mul(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// sum − a·b, unsettled.
    fn minus(self, sum: Self::Vector, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// sum + a·real, unsettled.
    fn plus_real(self, sum: Self::Vector, a: Self::Vector, real: Lanes<Self::Simd>) -> Self::Vector;
    fn part(self, a: Self::Vector, part: usize) -> Lanes<Self::Simd>;
    /// The numbers with these parts. A ring of one part takes the first.
    fn with_parts(self, parts: [Lanes<Self::Simd>; 2]) -> Self::Vector;

    /// a times the unit of a part: 1, or i.
    #[inline(always)]
    fn times_unit(self, a: Self::Vector, _part: usize) -> Self::Vector {
        a
    }

    /// Brings a sum back to the range in which products are exact.
    #[inline(always)]
    fn settle(self, sum: Self::Vector) -> Self::Vector {
        sum
    }

    #[inline(always)]
    fn settle_all(self, sums: &mut [Self::Vector]) {
        for sum in sums {
            *sum = self.settle(*sum);
        }
    }

    /// Settles sums of `count` products where they could take no more.
    #[inline(always)]
    fn settle_after(self, count: u32, sums: &mut [Self::Vector]) {
        if Self::CHAIN != usize::MAX && count.is_multiple_of(1 << Self::CHAIN.ilog2()) {
            self.settle_all(sums);
        }
    }

    /// base^power for a positive power.
    #[inline(always)]
    fn pow(self, base: Self::Vector, power: u32) -> Self::Vector {
        let mut raised = base;
        for bit in (0..power.ilog2()).rev() {
            raised = self.mul(raised, raised);
            if power >> bit & 1 == 1 {
                raised = self.mul(raised, base);
            }
        }
        raised
    }
}

/// The methods that are the same in every ring whose numbers are one double.
macro_rules! one_part_ring {
    () => {
        type Simd = S;
        type Scalar = f64;
        type Vector = Lanes<S>;
        const PARTS: usize = 1;

        #[inline(always)]
        fn simd(self) -> S {
            self.simd
        }
        #[inline(always)]
        fn constant(self, value: f64) -> Lanes<S> {
            Lanes::splat(self.simd, value)
        }
        #[inline(always)]
        fn gather(self, scalar: impl Fn(usize) -> f64) -> Lanes<S> {
            Lanes::from_fn(self.simd, scalar)
        }
        #[inline(always)]
        fn mul(self, a: Lanes<S>, b: Lanes<S>) -> Lanes<S> {
            self.settle(a * b)
        }
        #[inline(always)]
        fn minus(self, sum: Lanes<S>, a: Lanes<S>, b: Lanes<S>) -> Lanes<S> {
            sum.minus(a, b)
        }
        #[inline(always)]
        fn plus_real(self, sum: Lanes<S>, a: Lanes<S>, real: Lanes<S>) -> Lanes<S> {
            sum.plus(a, real)
        }
        #[inline(always)]
        fn part(self, a: Lanes<S>, _: usize) -> Lanes<S> {
            a
        }
        #[inline(always)]
        fn with_parts(self, [a, _]: [Lanes<S>; 2]) -> Lanes<S> {
            a
        }
    };
}

#[derive(Clone, Copy)]
pub(crate) struct Reals<S> {
    pub simd: S,
}

impl<S: Simd> Ring for Reals<S> {
    one_part_ring!();
}

/// Long integers are cut into limbs of this many bits, which are no longer than a residue.
pub(crate) const LIMB_BITS: usize = 24;

/// Integers modulo one prime under 2²⁵ a lane, held in doubles between −p/2 and p/2.
///
/// A product is under 2⁴⁸, so a sum of 31 is exact, fused or not.
#[derive(Clone, Copy)]
pub(crate) struct Residues<S: Vectors> {
    simd: S,
    primes: Lanes<S>,
    reciprocals: Lanes<S>,
}

impl<S: Vectors> Residues<S> {
    /// The prime of each lane.
    #[inline(always)]
    pub fn new(simd: S, field: impl Fn(usize) -> Field) -> Self {
        let primes = Lanes::from_fn(simd, |lane| field(lane).prime as f64);
        Self { simd, primes, reciprocals: primes.constant(1.0) / primes }
    }

    /// A residue for each lane that follows from the seed, and looks random.
    #[inline(always)]
    pub fn scattered(self, random: &mut Random) -> Lanes<S> {
        self.settle(self.constant((random.next() >> 24) as f64))
    }

    /// 2^(24k) for k < count: the worth of each limb of a long integer.
    #[inline(always)]
    pub fn limb_places(self, count: usize) -> Vec<Lanes<S>> {
        let base = self.settle(self.constant(f64::from(1 << LIMB_BITS)));
        let mut places = vec![self.constant(1.0); count];
        for k in 1..count {
            places[k] = self.mul(places[k - 1], base);
        }
        places
    }

    /// Σ aᵢ·bᵢ, settled. Four sums at a time hide the latency of each.
    #[inline(always)]
    pub fn dot(self, a: &[Lanes<S>], b: &[Lanes<S>]) -> Lanes<S> {
        let mut total = self.constant(0.0);
        for (a, b) in a.chunks(4 * (Self::CHAIN - 3)).zip(b[..a.len()].chunks(4 * (Self::CHAIN - 3))) {
            let mut sums = [self.constant(0.0); 4];
            let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
            for (&a, &b) in a_rest.iter().zip(b_rest) {
                sums[3] = sums[3].plus(a, b);
            }
            for (a, b) in a.iter().zip(b) {
                for k in 0..4 {
                    sums[k] = sums[k].plus(a[k], b[k]);
                }
            }
            self.settle_all(&mut sums);
            total = total + ((sums[0] + sums[1]) + (sums[2] + sums[3]));
        }
        self.settle(total)
    }

    /// Multiplies the first `count` residues of one prime by as many factors. Both lists go on to a whole vector.
    #[inline(always)]
    pub fn scale(self, values: &mut [f64], factors: &[f64], count: usize) {
        for at in (0..count).step_by(S::WIDTH) {
            let (value, factor) =
                (Lanes::load(self.simd, &values[at..]), Lanes::load(self.simd, &factors[at..]));
            self.mul(value, factor).store(&mut values[at..]);
        }
    }

    /// Replaces nonzero values by their inverses, for one inversion (Montgomery's trick), and gives
    /// their product. `None` where one of them is zero in some lane.
    #[inline(always)]
    pub fn invert_all(self, values: &mut [Lanes<S>], spare: &mut Vec<Lanes<S>>) -> Option<Lanes<S>> {
        spare.clear();
        let mut product = self.constant(1.0);
        for &value in &*values {
            spare.push(product);
            product = self.mul(product, value);
        }
        if product.any_zero() {
            return None;
        }
        // 1/value is the product of the values before it over the product up to it.
        let mut inverse = self.inverse(product);
        for (value, &before) in values.iter_mut().zip(&*spare).rev() {
            (*value, inverse) = (self.mul(before, inverse), self.mul(inverse, *value));
        }
        Some(product)
    }

    /// a^(p − 2): the inverse, or 0 for 0.
    #[inline(always)]
    pub fn inverse(self, a: Lanes<S>) -> Lanes<S> {
        let (one, half) = (self.constant(1.0), self.constant(0.5));
        let (mut power, mut square, mut inverse) = (self.primes - self.constant(2.0), a, one);
        // The bits of the power, lowest first. Each lane has its own, so they are peeled off as doubles.
        for _ in 0..super::SMALL_PRIME_BITS {
            let halved = nearest_integer(self.constant(-0.25).plus(power, half));
            inverse = self.mul(inverse, power.if_equal(halved + halved, one, square));
            (power, square) = (halved, self.mul(square, square));
        }
        inverse
    }
}

/// Doubles near this are a unit apart, so adding it rounds to an integer.
const ROUNDER: f64 = 1.5 * (1u64 << 52) as f64;

/// For sizes under 2⁵¹.
#[inline(always)]
pub(crate) fn nearest_integer<S: Vectors>(x: Lanes<S>) -> Lanes<S> {
    (x + x.constant(ROUNDER)) - x.constant(ROUNDER)
}

impl<S: Vectors> Ring for Residues<S> {
    one_part_ring!();
    const CHAIN: usize = 30;

    #[inline(always)]
    fn settle(self, sum: Lanes<S>) -> Lanes<S> {
        let rounder = self.constant(ROUNDER);
        sum.minus(rounder.plus(sum, self.reciprocals) - rounder, self.primes)
    }
}

/// One complex number a lane, with the real and imaginary parts apart.
#[derive(Clone, Copy)]
pub(crate) struct ComplexLanes<S: Vectors> {
    pub re: Lanes<S>,
    pub im: Lanes<S>,
}

impl<S: Vectors> ComplexLanes<S> {
    #[inline(always)]
    pub fn lane(&self, lane: usize) -> Complex64 {
        Complex64::new(self.re.values[lane], self.im.values[lane])
    }

    #[inline(always)]
    pub fn set_lane(&mut self, lane: usize, value: Complex64) {
        (self.re.values[lane], self.im.values[lane]) = (value.re, value.im);
    }

    #[inline(always)]
    pub fn norm_squared(self) -> Lanes<S> {
        (self.re * self.re).plus(self.im, self.im)
    }

    /// From 1 to 1.09 times the modulus, with no square root.
    #[inline(always)]
    pub fn norm_above(self) -> Lanes<S> {
        let (re, im) = (self.re.abs(), self.im.abs());
        re.max(im).plus(re.min(im), re.constant(0.4143))
    }

    /// The reciprocal, or 0 where the square of the modulus is 0.
    #[inline(always)]
    pub fn reciprocal(self) -> Self {
        let (norm, zero) = (self.norm_squared(), self.re.constant(0.0));
        let scale = norm.if_equal(zero, zero, norm.constant(1.0) / norm);
        Self { re: self.re * scale, im: -self.im * scale }
    }
}

impl<S: Vectors> std::ops::Neg for ComplexLanes<S> {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self { re: -self.re, im: -self.im }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Complexes<S> {
    pub simd: S,
}

impl<S: Vectors> Complexes<S> {
    /// tile − column·row. Its eight independent sums keep the multipliers busy.
    /// The row comes first in each product, or the compiler would keep negated copies of a fixed column.
    #[inline(always)]
    pub fn less_outer_product(
        self,
        [[a, b], [c, d]]: [[ComplexLanes<S>; 2]; 2],
        column: [ComplexLanes<S>; 2],
        row: [ComplexLanes<S>; 2],
    ) -> [[ComplexLanes<S>; 2]; 2] {
        [
            [self.minus(a, row[0], column[0]), self.minus(b, row[1], column[0])],
            [self.minus(c, row[0], column[1]), self.minus(d, row[1], column[1])],
        ]
    }
}

impl<S: Vectors> Ring for Complexes<S> {
    type Simd = S;
    type Scalar = Complex64;
    type Vector = ComplexLanes<S>;
    const PARTS: usize = 2;

    #[inline(always)]
    fn simd(self) -> S {
        self.simd
    }
    #[inline(always)]
    fn constant(self, value: f64) -> Self::Vector {
        ComplexLanes { re: Lanes::splat(self.simd, value), im: Lanes::splat(self.simd, 0.0) }
    }
    #[inline(always)]
    fn gather(self, scalar: impl Fn(usize) -> Complex64) -> Self::Vector {
        let mut vector = self.constant(0.0);
        for lane in 0..S::WIDTH {
            vector.set_lane(lane, scalar(lane));
        }
        vector
    }
    #[inline(always)]
    fn mul(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        ComplexLanes { re: (a.re * b.re).minus(a.im, b.im), im: (a.re * b.im).plus(a.im, b.re) }
    }
    #[inline(always)]
    fn minus(self, sum: Self::Vector, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        ComplexLanes {
            re: sum.re.minus(a.re, b.re).plus(a.im, b.im),
            im: sum.im.minus(a.re, b.im).minus(a.im, b.re),
        }
    }
    #[inline(always)]
    fn plus_real(self, sum: Self::Vector, a: Self::Vector, real: Lanes<S>) -> Self::Vector {
        ComplexLanes { re: sum.re.plus(a.re, real), im: sum.im.plus(a.im, real) }
    }
    #[inline(always)]
    fn part(self, a: Self::Vector, part: usize) -> Lanes<S> {
        if part == 0 { a.re } else { a.im }
    }
    #[inline(always)]
    fn with_parts(self, [re, im]: [Lanes<S>; 2]) -> Self::Vector {
        ComplexLanes { re, im }
    }
    #[inline(always)]
    fn times_unit(self, a: Self::Vector, part: usize) -> Self::Vector {
        if part == 0 { a } else { ComplexLanes { re: -a.im, im: a.re } }
    }
}
