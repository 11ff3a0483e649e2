//! Approximate eigenvalues and vectors. No proof relies on their accuracy.

use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use num_complex::Complex64;

use super::attempt::{Attempt, Stop, TINY, Tick};
use super::cost;
use super::dense::{Mat, Scalar};
use super::pencil::Pencil;
use super::scaling::balance;
use super::twofold::{Twofold, size};

/// λ and x with P(λ)x ≈ 0.
#[derive(Clone)]
pub(super) struct Mode {
    pub value: Twofold,
    pub vector: Vec<Twofold>,
    /// Whether its residual is to be formed exactly.
    pub is_delicate: bool,
}

/// One mode for each state of a pencil.
pub(super) struct Modes {
    /// In real form the first `pairs` stand for their conjugates too, which are numbered after
    /// the whole list, and the others are exactly real.
    pub listed: Vec<Mode>,
    pub pairs: usize,
    pub in_real_form: bool,
}

const STAGE: &str = "eigenvectors";

impl Modes {
    pub fn of(pencil: &Pencil, tick: Tick) -> Attempt<Self> {
        if pencil.is_real { Self::with::<f64>(pencil, tick) } else { Self::with::<Complex64>(pencil, tick) }
    }

    fn with<T: Scalar>(pencil: &Pencil, tick: Tick) -> Attempt<Self> {
        tick(STAGE, 0.0)?;
        let mut companion = pencil.companion::<T>();
        let scales = balance(&mut companion);
        let (values, vectors) = watched_eigen(companion, tick)?
            .ok_or(Stop::Unproved("the leading matrix is singular, or the numbers span too wide a range"))?;
        let (mut paired, mut single, mut at) = (Vec::new(), Vec::new(), 0);
        while let Some(&value) = values.get(at) {
            let is_pair = pencil.is_real && value.im != 0.0 && at + 1 < values.len();
            let mut states: Vec<_> = vectors.col_as_slice(at).iter().map(|x| x.complex()).collect();
            if is_pair {
                states
                    .iter_mut()
                    .zip(vectors.col_as_slice(at + 1))
                    .for_each(|(z, im)| z.im = im.complex().re);
            }
            let value = if pencil.is_real && !is_pair { value.re.into() } else { value };
            let mode = Mode {
                value: value.into(),
                vector: vector_of(pencil, value, &states, &scales),
                is_delicate: false,
            };
            if is_pair { &mut paired } else { &mut single }.push(mode);
            at += 1 + usize::from(is_pair);
        }
        let pairs = paired.len();
        paired.append(&mut single);
        Ok(Self { listed: paired, pairs, in_real_form: pencil.is_real })
    }

    pub fn count(&self) -> usize {
        self.listed.len() + self.pairs
    }

    /// Every eigenvalue, the conjugates last.
    pub fn values(&self) -> impl Iterator<Item = Twofold> {
        let conjugates = self.listed[..self.pairs].iter().map(|mode| mode.value.conjugate());
        self.listed.iter().map(|mode| mode.value).chain(conjugates)
    }

    /// Lists the conjugates too, after which each mode is free to move by itself.
    pub fn leave_real_form(&mut self) {
        for at in 0..self.pairs {
            let &Mode { value, ref vector, is_delicate } = &self.listed[at];
            let vector = vector.iter().map(|x| x.conjugate()).collect();
            self.listed.push(Mode { value: value.conjugate(), vector, is_delicate });
        }
        (self.pairs, self.in_real_form) = (0, false);
    }
}

/// x from a vector of the balanced companion matrix. Each entry comes from its largest state,
/// which has the most digits.
fn vector_of(pencil: &Pencil, value: Complex64, states: &[Complex64], scales: &[f64]) -> Vec<Twofold> {
    let unit = 1.0 / states.iter().fold(0.0, |most: f64, &z| most.max(size(z)));
    let inverse = if size(value) > TINY { value.inv() } else { Complex64::ZERO };
    let entry = |column: usize| {
        let largest = |best: usize, power: usize| {
            let size_at = |power| size(states[pencil.state(column, power)]);
            if size_at(power) > size_at(best) { power } else { best }
        };
        let power = (1..pencil.degrees[column]).fold(0, largest);
        let at = pencil.state(column, power);
        let x = (0..power).fold(states[at] * (unit * scales[at]), |x, _| x * inverse);
        Twofold::from(if size(x) < TINY { Complex64::ZERO } else { x })
    };
    (0..pencil.order()).map(entry).collect()
}

/// The eigensolver cannot be interrupted. So a long run gets a thread of its own, which is left to
/// end by itself if the work is cancelled.
fn watched_eigen<T: Scalar>(matrix: Mat<T>, tick: Tick) -> crate::Result<Option<(Vec<Complex64>, Mat<T>)>> {
    const PAUSE: Duration = Duration::from_millis(100);
    let order = matrix.nrows();
    if order == 1 {
        return Ok(Some((vec![matrix[(0, 0)].complex()], Mat::identity(1, 1))));
    }
    let expected = cost::eigenvectors(order, T::PARTS == 1) * 1e-9;
    let (matrix, (sender, receiver), start) = (Arc::new(matrix), mpsc::channel(), Instant::now());
    let shared = Arc::clone(&matrix);
    let solve = move || drop(sender.send(T::eigen(Mat::as_ref(&shared))));
    if expected < 2.0 * PAUSE.as_secs_f64() || std::thread::Builder::new().spawn(solve).is_err() {
        return Ok(T::eigen(Mat::as_ref(&matrix)));
    }
    loop {
        match receiver.recv_timeout(PAUSE) {
            Err(mpsc::RecvTimeoutError::Timeout) => {
                tick(STAGE, 1.0 - (-2.0 * start.elapsed().as_secs_f64() / expected).exp())?;
            }
            result => return Ok(result.ok().flatten()),
        }
    }
}
