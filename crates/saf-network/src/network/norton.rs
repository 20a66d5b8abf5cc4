//! What the bus's parts draw in one implicit step, i = Y·v + j, and the voltages that come of it.

use saf_signal::simd::Pair;
use saf_signal::space_vector::{AXES, Complex, Phases};

use super::radau::{Gain, Stages, last};

/// A signal in each of a part's wires, of which the first three can be on the bus.
pub type Vector<const WIRES: usize = 3> = [Stages; WIRES];
/// Real factors, each twice, so that one instruction applies it to both stages.
pub type Weights<const WIRES: usize = 3> = [Pair; WIRES];
pub type Matrix<const WIRES: usize = 3> = [Weights<WIRES>; WIRES];
/// What each phase of one bus draws for 1 V on each phase of another.
pub type Block = [[Complex; 3]; 3];

pub const NONE: Vector = [Pair::ZERO; 3];
pub const ALL_PHASES: Weights = [Pair::both(1.0); 3];

/// `std::array::from_fn`, without the guards that keep it from being inlined.
#[inline(always)]
pub fn each<const WIRES: usize>(value: impl Fn(usize) -> Stages) -> Vector<WIRES> {
    let mut vector = [Pair::ZERO; WIRES];
    let mut wire = 0;
    while wire < WIRES {
        vector[wire] = value(wire);
        wire += 1;
    }
    vector
}

#[inline(always)]
pub fn plus(a: Vector, b: Vector) -> Vector {
    [a[0] + b[0], a[1] + b[1], a[2] + b[2]]
}

#[inline(always)]
pub fn minus(a: Vector, b: Vector) -> Vector {
    [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}

/// At the step's end.
#[inline(always)]
pub fn ends(&[a, b, c]: &Vector) -> Phases {
    [last(a), last(b), last(c)]
}

/// Y is symmetric. This is its upper triangle, row by row, as real and imaginary parts.
#[derive(Clone, Copy, Debug, Default)]
pub struct Admittance([Pair; 6]);

const TRIANGLE: [(usize, usize); 6] = [(0, 0), (0, 1), (0, 2), (1, 1), (1, 2), (2, 2)];

impl Admittance {
    /// `entry` takes a row, and a column from that on.
    #[inline(always)]
    pub fn of(entry: impl Fn(usize, usize) -> Complex) -> Self {
        Self(each(|k| entry(TRIANGLE[k].0, TRIANGLE[k].1).into()))
    }

    /// From each phase to earth.
    #[inline(always)]
    pub fn to_earth(phases: [Complex; 3]) -> Self {
        let [a, b, c] = phases;
        let none = Pair::ZERO;
        Self([a.into(), none, none, b.into(), none, c.into()])
    }

    #[inline(always)]
    pub fn diagonal(&self) -> [Complex; 3] {
        [self.0[0].into(), self.0[3].into(), self.0[5].into()]
    }

    /// Wᵀ·Y·W, for a part whose voltages are W times the bus's.
    pub fn seen_through(&self, weights: &Matrix) -> Self {
        let [aa, ab, ac, bb, bc, cc] = self.0;
        let whole = [[aa, ab, ac], [ab, bb, bc], [ac, bc, cc]];
        let column = |index: usize| each(|k| weights[k][index]);
        Self(TRIANGLE.map(|(row, other)| weighted(&column(row), &product(&whole, &column(other)))))
    }

    /// y·`paths`, of which only the rows and columns in `reach` are on the bus.
    #[inline(always)]
    pub fn new<const WIRES: usize>(paths: &Matrix<WIRES>, y: Complex, reach: &Weights) -> Self {
        Self(each(|entry| {
            let (row, column) = TRIANGLE[entry];
            (Pair::from(y) * reach[row]) * (paths[row][column] * reach[column])
        }))
    }

    #[inline(always)]
    pub fn beside(&self, other: &Self) -> Self {
        Self(each(|entry| self.0[entry] + other.0[entry]))
    }

    #[inline(always)]
    pub fn times(&self, factor: Complex) -> Self {
        let (direct, cross) = (Pair::both(factor.re), Pair::new(-factor.im, factor.im));
        Self(each(|entry| {
            self.0[entry] * direct + self.0[entry].swapped() * cross
        }))
    }
}

/// A symmetric matrix as L·D·Lᵀ.
#[derive(Clone, Debug, Default)]
pub struct Factors {
    /// The entries of −L⁻¹ below the diagonal, and those of D⁻¹.
    lower: [Gain; 3],
    pivots: [Gain; 3],
}

impl Factors {
    /// It needs no pivoting, since the matrix's real part is positive.
    #[inline(always)]
    pub fn new(Admittance(entries): &Admittance) -> Self {
        let entry = |index: usize| Complex::from(entries[index]);
        let (a01, a02, first) = (entry(1), entry(2), inverse(entry(0)));
        let (l1, l2) = (a01 * first, a02 * first);
        let (a12, second) = (entry(4) - l1 * a02, inverse(entry(3) - l1 * a01));
        let l3 = a12 * second;
        let third = inverse(entry(5) - l2 * a02 - l3 * a12);
        Self {
            lower: [Gain::new(l1), Gain::new(l2 - l3 * l1), Gain::new(l3)],
            pivots: [Gain::new(first), Gain::new(second), Gain::new(third)],
        }
    }

    /// What the matrix turns into this vector.
    #[inline(always)]
    pub fn solve(&self, [r0, r1, r2]: Vector) -> Vector {
        let ([l1, l2, l3], [first, second, third]) = (self.lower, self.pivots);
        let (b, c) = (second * (r1 - l1 * r0), third * (r2 - l2 * r0 - l3 * r1));
        [first * r0 - l1 * b - l2 * c, b - l3 * c, c]
    }
}

/// With one division, where `Complex::inv` has two.
#[inline(always)]
pub fn inverse(number: Complex) -> Complex {
    number.conj() * number.norm_sqr().recip()
}

#[inline(always)]
pub fn product<const WIRES: usize>(
    matrix: &Matrix<WIRES>,
    vector: &Vector<WIRES>,
) -> Vector<WIRES> {
    each(|row| weighted(&matrix[row], vector))
}

#[inline(always)]
pub fn weighted<const WIRES: usize>(weights: &Weights<WIRES>, vector: &Vector<WIRES>) -> Stages {
    let phases = weights[0] * vector[0] + weights[1] * vector[1] + weights[2] * vector[2];
    match WIRES {
        3 => phases,
        _ => phases + weights[WIRES - 1] * vector[WIRES - 1],
    }
}

/// The projection on the currents that flow only in the `closed` wires. Unless they return some
/// other way, they also sum to zero.
#[inline(always)]
pub fn projection<const WIRES: usize>(closed: [bool; WIRES], has_return: bool) -> Matrix<WIRES> {
    let closed: Weights<WIRES> = each(|k| Pair::both(f64::from(closed[k])));
    let common = match has_return {
        true => 0.0,
        false => weighted(&closed, &closed).first().max(1.0).recip(),
    };
    let mut matrix = [[Pair::ZERO; WIRES]; WIRES];
    for (row, weights) in matrix.iter_mut().enumerate() {
        *weights =
            each(|column| closed[row] * closed[column] * (f64::from(row == column) - common));
    }
    matrix
}

/// Multiplies the space vector of three phases by `turn`, and their zero sequence by `zero`.
pub fn turning(turn: Complex, zero: f64) -> Matrix {
    let weight = |to: Complex, from: Complex| (2.0 * (turn * from * to.conj()).re + zero) / 3.0;
    AXES.map(|to| AXES.map(|from| Pair::both(weight(to, from))))
}

/// The voltage on each wire: the phases', and the neutral's after them.
#[inline(always)]
pub fn over_neutral<const WIRES: usize>(phases: Vector) -> Vector<WIRES> {
    each(|wire| if wire < 3 { phases[wire] } else { Pair::ZERO })
}
