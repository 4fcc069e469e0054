//! A plain writer of TIFF files, which shares nothing with the decoder.

use std::collections::BTreeMap;
use std::io::Read;

use arbitrary::Arbitrary;
use flate2::Compression;
use flate2::read::ZlibEncoder;
use pathq::input::{Format, Options};
use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};

use super::graphs::described_grid;
use super::{Case, Recipe};

/// A grid and the way to store it. Codes are those of the TIFF tags, and 0 is a tag's default.
#[derive(Clone, Debug, Default)]
pub struct Tiff {
    /// The cells in a row.
    pub columns: usize,
    /// The bits of the first band's samples, in row-major order.
    pub cells: Vec<u64>,
    /// 1 for unsigned integers, 2 for signed ones, 3 for floats.
    pub format: u32,
    /// The size of a sample.
    pub bytes: usize,
    /// The bands after the first, which hold noise.
    pub more_bands: usize,
    /// Whether each band has its own strips or tiles.
    pub is_planar: bool,
    /// The side of a tile, unless there are strips.
    pub tile: Option<usize>,
    /// The rows in a strip.
    pub strip: Option<usize>,
    /// 5 for LZW, 8 for deflate, 32773 for PackBits.
    pub compression: u32,
    /// 2 for differences of samples, 3 for differences of the bytes of floats.
    pub predictor: u32,
    /// Whether offsets have 64 bits.
    pub is_big_tiff: bool,
    /// The byte order.
    pub is_big_endian: bool,
    /// The tag GDAL_NODATA.
    pub nodata: Option<String>,
    /// Tags that are written so, whatever the samples are like.
    pub overrides: Vec<(u16, u32)>,
}

impl Tiff {
    /// The header, the tags, their long values, and then the samples.
    pub fn file(&self) -> Vec<u8> {
        let (rows, bands) = (self.cells.len() / self.columns, self.more_bands + 1);
        let chunks = self.chunks(rows);
        let mut tags = BTreeMap::from([
            (256, vec![self.columns]),
            (257, vec![rows]),
            (258, vec![8 * self.bytes; bands]),
            (259, vec![self.compression.max(1) as usize]),
            (262, vec![1]),
            (277, vec![bands]),
            (284, vec![1 + usize::from(self.is_planar)]),
            (317, vec![self.predictor.max(1) as usize]),
            (339, vec![self.format as usize; bands]),
        ]);
        let (starts, lens) = if self.tile.is_some() { (324, 325) } else { (273, 279) };
        match self.tile {
            Some(side) => tags.extend([(322, vec![side]), (323, vec![side])]),
            None => tags.extend([(278, vec![self.strip.unwrap_or(rows)])]),
        }
        tags.extend([starts, lens].map(|tag| (tag, Vec::from_iter(chunks.iter().map(Vec::len)))));
        let text = |text: &String| text.bytes().chain([0]).map(usize::from).collect();
        tags.extend(self.nodata.as_ref().map(|nodata| (42113, text(nodata))));
        tags.extend(self.overrides.iter().map(|&(tag, value)| (tag, vec![value as usize])));

        let mut end = self.front(&tags).len();
        let place = |chunk: &Vec<u8>| {
            end += chunk.len();
            end - chunk.len()
        };
        tags.insert(starts, chunks.iter().map(place).collect());
        [self.front(&tags), chunks.concat()].concat()
    }

    fn number(&self, value: u64, bytes: usize) -> Vec<u8> {
        match self.is_big_endian {
            true => value.to_be_bytes()[8 - bytes..].to_vec(),
            false => value.to_le_bytes()[..bytes].to_vec(),
        }
    }

    /// All that stands before the samples.
    fn front(&self, tags: &BTreeMap<u16, Vec<usize>>) -> Vec<u8> {
        let number = |value: usize, bytes| self.number(value as u64, bytes);
        let mut front = if self.is_big_endian { b"MM" } else { b"II" }.to_vec();
        let word = if self.is_big_tiff { 8 } else { 4 };
        front.extend(match self.is_big_tiff {
            true => {
                [number(43, 2), number(8, 2), number(0, 2), number(16, 8), number(tags.len(), 8)]
                    .concat()
            }
            false => [number(42, 2), number(8, 4), number(tags.len(), 2)].concat(),
        });
        let (end, mut long_values) = (front.len() + tags.len() * (4 + 2 * word) + word, Vec::new());
        for (&tag, values) in tags {
            let (kind, bytes) = match tag {
                42113 => (2, 1),
                256 | 257 | 273 | 278 | 279 | 324 | 325 => (4, 4),
                _ => (3, 2),
            };
            let mut value = Vec::from_iter(values.iter().flat_map(|&value| number(value, bytes)));
            if value.len() > word {
                let offset = number(end + long_values.len(), word);
                long_values.extend(std::mem::replace(&mut value, offset));
            }
            value.resize(word, 0);
            front.extend(
                [number(tag.into(), 2), number(kind, 2), number(values.len(), word), value]
                    .concat(),
            );
        }
        [front, number(0, word), long_values].concat()
    }

    fn chunks(&self, rows: usize) -> Vec<Vec<u8>> {
        let (height, width) =
            self.tile.map_or((self.strip.unwrap_or(rows), self.columns), |side| (side, side));
        let (planes, together) =
            if self.is_planar { (self.more_bands + 1, 1) } else { (1, self.more_bands + 1) };
        let sample = |row: usize, column: usize, band: usize| match row < rows
            && column < self.columns
            && band == 0
        {
            true => self.cells[row * self.columns + column],
            false => (row + column + band) as u64,
        };
        let mut chunks = Vec::new();
        for (plane, top) in
            (0..planes).flat_map(|plane| (0..rows).step_by(height).map(move |top| (plane, top)))
        {
            let bottom = if self.tile.is_some() { top + height } else { rows.min(top + height) };
            for left in (0..self.columns).step_by(width) {
                let row = |row| {
                    let at = |index| sample(row, left + index / together, plane + index % together);
                    self.predicted((0..width * together).map(at).collect(), together)
                };
                chunks.push(self.compressed((top..bottom).flat_map(row).collect()));
            }
        }
        chunks
    }

    /// The bytes of a row in which a band's samples are `stride` apart.
    fn predicted(&self, mut samples: Vec<u64>, stride: usize) -> Vec<u8> {
        if self.predictor == 3 {
            let plane =
                |byte: usize| samples.iter().map(move |sample| (sample >> (8 * byte)) as u8);
            let mut bytes = Vec::from_iter((0..self.bytes).rev().flat_map(plane));
            (stride..bytes.len())
                .rev()
                .for_each(|at| bytes[at] = bytes[at].wrapping_sub(bytes[at - stride]));
            return bytes;
        }
        if self.predictor == 2 {
            (stride..samples.len())
                .rev()
                .for_each(|at| samples[at] = samples[at].wrapping_sub(samples[at - stride]));
        }
        samples.into_iter().flat_map(|sample| self.number(sample, self.bytes)).collect()
    }

    /// LZW and PackBits are written as literals only, which is valid and saves nothing.
    fn compressed(&self, bytes: Vec<u8>) -> Vec<u8> {
        match self.compression {
            5 => {
                // Clearing the table this often keeps all codes at nine bits.
                let (clear, end) = (256, 257);
                let runs = bytes.chunks(200).flat_map(|run| {
                    [clear].into_iter().chain(run.iter().map(|&byte| u16::from(byte)))
                });
                let bits = Vec::from_iter(
                    runs.chain([end])
                        .flat_map(|code| (0..9).rev().map(move |bit| (code >> bit & 1) as u8)),
                );
                bits.chunks(8)
                    .map(|bits| (0..8).rev().zip(bits).map(|(place, bit)| bit << place).sum())
                    .collect()
            }
            8 => {
                let mut packed = Vec::new();
                ZlibEncoder::new(&bytes[..], Compression::fast())
                    .read_to_end(&mut packed)
                    .expect("memory does not fail");
                packed
            }
            32773 => {
                bytes.chunks(128).flat_map(|run| [&[run.len() as u8 - 1], run].concat()).collect()
            }
            _ => bytes,
        }
    }
}

#[derive(Debug, Arbitrary)]
pub(super) struct Raster {
    seed: u64,
    sides: [u8; 2],
    sample_type: u8,
    codec: u8,
    chunking: u8,
    more_bands: u8,
    /// Planar, BigTIFF and big-endian.
    switches: [bool; 3],
}

impl Recipe for Raster {
    const FORMATS: &[Format] = &[Format::Tiff];
    const IS_BINARY: bool = true;

    fn case(&self) -> Option<Case> {
        const TYPES: [(u32, usize); 11] = [
            (1, 1),
            (1, 2),
            (1, 4),
            (1, 8),
            (2, 1),
            (2, 2),
            (2, 4),
            (2, 8),
            (3, 2),
            (3, 4),
            (3, 8),
        ];
        const CODECS: [(u32, u32); 8] =
            [(1, 1), (32773, 1), (5, 1), (5, 2), (5, 3), (8, 1), (8, 2), (8, 3)];
        let (format, bytes) = TYPES[usize::from(self.sample_type) % TYPES.len()];
        let (compression, predictor) = CODECS[usize::from(self.codec) % CODECS.len()];
        let [rows, columns] =
            self.sides.map(|side| usize::from(side) % crate::sampling::size(6, 20) + 1);
        // The height of each of 16 steps, and its bits. They reach into the highest byte of a type.
        let sample = |step: i64| match (format, bytes) {
            (3, 2) => (1.0 + step as f64 / 16.0, 0x3c00 + 64 * step as u64),
            (3, 4) => (f64::from(step as f32 * 0.1), (step as f32 * 0.1).to_bits().into()),
            (3, _) => (step as f64 * -0.1, (step as f64 * -0.1).to_bits()),
            _ => {
                let value = (step - if format == 2 { 8 } else { 0 }) << (8 * bytes.min(6) - 4);
                (value as f64, value as u64)
            }
        };
        let mut rng = SmallRng::seed_from_u64(self.seed);
        let samples = Vec::from_iter((0..rows * columns).map(|_| sample(rng.random_range(0..16))));
        let void = sample(3).0;
        let heights =
            Vec::from_iter(samples.iter().map(|&(height, _)| (height != void).then_some(height)));
        let [is_planar, is_big_tiff, is_big_endian] = self.switches;
        let tiff = Tiff {
            columns,
            cells: samples.iter().map(|&(_, bits)| bits).collect(),
            format,
            bytes,
            more_bands: usize::from(self.more_bands % 3),
            is_planar,
            tile: self.chunking.is_multiple_of(2).then_some(16),
            strip: Some(usize::from(self.chunking % 23) + 1),
            compression,
            predictor: if format == 3 { predictor } else { predictor.min(2) },
            is_big_tiff,
            is_big_endian,
            nodata: Some(void.to_string()),
            overrides: Vec::new(),
        };
        Some(Case {
            text: tiff.file(),
            options: Options::default(),
            expected: described_grid(&heights, columns)?,
        })
    }
}
