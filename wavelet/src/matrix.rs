//! The matrix and its stored form.

use rank_select::store::{Parts, Reader};
use rank_select::{Layout, Level, LoadError, Stored};

use crate::Step;
use crate::directory::Directory;
use crate::sketch::Sketch;

/// A sequence of integers, stored digit by digit in levels of type `L`.
///
/// ```text
/// symbols   5 2 7 1 4 3      level 0   1 0 1 0 1 0     bit 2
///           2 1 3|5 7 4      level 1   1 0 1 0 1 0     bit 1
///           1 5 4|2 3 7      level 2   1 1 0 0 1 1     bit 0
///           4 2|1 5 3 7      the bottom, which is not stored
/// ```
///
/// Each level holds one digit of every symbol, from the most significant down, and the next
/// level has the symbols stably sorted by that digit. So the symbols of a range of positions
/// that share their leading digits, a *node*, are a range again in the level below those digits.
/// This is Claude, Navarro and Ordóñez, *The Wavelet Matrix*.
///
/// It takes `len * width` bits, the overhead of `L`, and about 1% for two aids: a directory of
/// the bottom if the alphabet is small, and a sketch of each level if the matrix is large. A query
/// reads one to four cache lines a level. Those of one level are fetched together, and the
/// sketches predict most of those further down. The width is set by the largest symbol: if the
/// alphabet is sparse, store the symbols' ranks instead.
#[derive(Clone, Debug)]
pub struct WaveletMatrix<L: Level> {
    steps: Vec<Step<L>>,
    directory: Directory,
    len: usize,
}

impl<L: Level> WaveletMatrix<L> {
    /// Takes the levels from the top down.
    pub(crate) fn from_levels(levels: Vec<L>, len: usize) -> Self {
        let width = levels.len() * L::DIGIT_BITS;
        let step = |(level, shift)| {
            let sketch = Sketch::new(&level, len, Sketch::samples::<L>(width, len));
            Step::new(level, sketch, shift)
        };
        let steps: Vec<_> = levels.into_iter().zip(shifts::<L>(width)).map(step).collect();
        Self { directory: Directory::new(&steps, len), steps, len }
    }

    /// The number of symbols.
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no symbols.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The bits stored for a symbol: the fewest whole digits that hold the largest one.
    #[inline]
    pub fn width(&self) -> usize {
        self.steps.len() * L::DIGIT_BITS
    }

    /// The levels, from the most significant digit down. There are none if all symbols are 0.
    #[inline(always)]
    pub fn steps(&self) -> &[Step<L>] {
        &self.steps
    }

    #[inline(always)]
    pub(crate) fn directory(&self) -> &Directory {
        &self.directory
    }

    /// The largest symbol that the levels could hold.
    #[inline(always)]
    pub(crate) fn limit(&self) -> u64 {
        !u64::MAX.unbounded_shl(self.width() as u32)
    }
}

/// The shift of each level, from the top down.
fn shifts<L: Level>(width: usize) -> impl Iterator<Item = usize> {
    (0..width).step_by(L::DIGIT_BITS).rev()
}

impl<L: Level> Layout for WaveletMatrix<L> {
    fn layout<'a>(&'a self, parts: &mut Parts<'a>) {
        parts.number(self.len);
        parts.number(self.steps.len());
        for step in &self.steps {
            parts.part("levels", step.level());
            parts.part("sketches", step.sketch());
        }
        parts.part("directory", &self.directory);
    }
}

impl<L: Level + Stored> Stored for WaveletMatrix<L> {
    fn kind() -> String {
        format!("wavelet-matrix<{}>", L::kind())
    }

    fn read(reader: &mut Reader) -> Result<Self, LoadError> {
        let (len, depth) = (reader.number()?, reader.number()?);
        LoadError::check(depth <= 64 / L::DIGIT_BITS, "a wavelet matrix is wider than 64 bits")?;
        let (width, mut steps) = (depth * L::DIGIT_BITS, Vec::new());
        for shift in shifts::<L>(width) {
            let level = reader.part()?;
            let step = Step::new(
                level,
                Sketch::read::<L>(reader, Sketch::samples::<L>(width, len))?,
                shift,
            );
            LoadError::check(
                step.len() == len,
                "a level of a wavelet matrix does not match its length",
            )?;
            steps.push(step);
        }
        let directory = Directory::read(reader, width, len)?;
        Ok(Self { steps, directory, len })
    }
}
