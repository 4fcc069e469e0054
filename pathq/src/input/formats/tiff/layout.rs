//! What a TIFF file says of its first image, and whether that is a grid that can be read.
//!
//! The samples are stored in *chunks*, each compressed on its own: strips of whole rows, or tiles.

use std::io::{self, Cursor};
use std::ops::Range;

use flate2::bufread::ZlibDecoder;
use tiff::TiffError;
use tiff::decoder::ChunkType;
use tiff::tags::{ByteOrder, Tag};

use super::{TIFF_FREE_SAMPLES, TIFF_SAMPLES_PER_BYTE};
use crate::MAX_NODES;
use crate::input::InputError;
use crate::input::error::fault;

pub(super) type Decoder<'a> = tiff::decoder::Decoder<Cursor<&'a [u8]>>;

// The values of the tag `Compression` that are read.
const UNCOMPRESSED: u16 = 1;
const LZW: u16 = 5;
const DEFLATE: [u16; 2] = [8, 32946];
const PACKBITS: u16 = 32773;

pub(super) fn unreadable(error: TiffError) -> InputError {
    let text = error.to_string();
    match error {
        TiffError::UnsupportedError(_) => {
            fault!(Syntax, "this kind of TIFF file is not read: {text}")
        }
        TiffError::LimitsExceeded => {
            fault!(Limit, "a tag of the TIFF file claims more than a file of its size can hold")
        }
        _ => damaged(&text),
    }
}

fn damaged(cause: &str) -> InputError {
    fault!(Syntax, "the TIFF file is truncated or damaged: {cause}")
}

pub(super) struct Layout {
    pub(super) rows: usize,
    pub(super) columns: usize,
    pub(super) bands: usize,
    /// The rows and the columns of a chunk that is not at an edge.
    pub(super) chunk_size: (usize, usize),
    /// The samples of a cell that lie together: those of all bands, or one if each has its own chunks.
    pub(super) interleaved: usize,
    /// Where the chunks of the first band lie in the file, in row-major order.
    chunks: Vec<Range<usize>>,
    compression: u16,
    sample_bytes: usize,
}

impl Layout {
    pub(super) fn of(decoder: &mut Decoder<'_>, file_len: usize) -> Result<Self, InputError> {
        let mut first = |tag, default: u16| -> Result<u16, InputError> {
            let values = decoder.find_tag_unsigned_vec::<u16>(tag).map_err(unreadable)?;
            Ok(values.and_then(|values| values.first().copied()).unwrap_or(default))
        };
        let (compression, bits) =
            (first(Tag::Compression, UNCOMPRESSED)?, first(Tag::BitsPerSample, 1)?);
        refuse_picture(first(Tag::PhotometricInterpretation, 1)?)?;
        refuse_codec(compression)?;
        refuse_samples(first(Tag::SampleFormat, 1)?, bits)?;
        let bands = usize::from(first(Tag::SamplesPerPixel, 1)?);
        let interleaved = if first(Tag::PlanarConfiguration, 1)? == 2 { 1 } else { bands };

        let (size, chunk) = (decoder.dimensions().map_err(unreadable)?, decoder.chunk_dimensions());
        let [columns, rows, chunk_columns, chunk_rows] =
            [size.0, size.1, chunk.0, chunk.1].map(|side| side as usize);
        // Tiles are padded to their full size at the edges. A strip may claim more rows than there are.
        let is_tiled = decoder.get_chunk_type() == ChunkType::Tile;
        let chunk_rows = if is_tiled { chunk_rows } else { chunk_rows.min(rows) };
        let padded_rows = if is_tiled { rows.next_multiple_of(chunk_rows) } else { rows };
        let samples =
            padded_rows as u128 * (columns.next_multiple_of(chunk_columns) * interleaved) as u128;
        let allowed = (TIFF_FREE_SAMPLES + TIFF_SAMPLES_PER_BYTE * file_len as u64).into();
        if samples > allowed || rows * columns > MAX_NODES {
            return Err(fault!(
                Limit,
                "the header claims {rows} rows of {columns} cells, in {samples} samples; the limit for a \
                 TIFF file of {file_len} bytes is {}",
                allowed.min(MAX_NODES as u128)
            ));
        }

        let tags = match is_tiled {
            false => [Tag::StripOffsets, Tag::StripByteCounts],
            true => [Tag::TileOffsets, Tag::TileByteCounts],
        };
        let [starts, lens] = tags.map(|tag| decoder.get_tag_u64_vec(tag).map_err(unreadable));
        let range = |(start, len): (u64, u64)| start as usize..start.saturating_add(len) as usize;
        let chunks = starts?.into_iter().zip(lens?).map(range).collect();
        let (chunk_size, sample_bytes) = ((chunk_rows, chunk_columns), usize::from(bits / 8));
        Ok(Self {
            rows,
            columns,
            bands,
            chunk_size,
            interleaved,
            chunks,
            compression,
            sample_bytes,
        })
    }

    /// The decoded size of one row of a chunk.
    pub(super) fn row_bytes(&self) -> usize {
        self.chunk_size.1 * self.interleaved * self.sample_bytes
    }

    /// Whether the writer left `chunk` out, as GDAL may where all of it is void.
    pub(super) fn is_left_out(&self, chunk: usize) -> bool {
        self.chunks[chunk].is_empty()
    }

    /// Fails if the chunks that were left out stand for too many zeros. They take no room in the
    /// file, so a header alone could make millions of nodes.
    pub(super) fn check_zeros(&self, file_len: usize) -> Result<(), InputError> {
        const FREE_ZEROS: usize = 1 << 20;
        let (rows, columns) = self.chunk_size;
        let chunks = self.rows.div_ceil(rows) * self.columns.div_ceil(columns);
        let zeros = (0..chunks).filter(|&chunk| self.is_left_out(chunk)).count() * rows * columns;
        let allowed = FREE_ZEROS + TIFF_SAMPLES_PER_BYTE as usize * file_len;
        if zeros > allowed {
            return Err(fault!(
                Limit,
                "{zeros} cells are left out and would be read as 0; the limit for a TIFF file of \
                 {file_len} bytes is {allowed}"
            ));
        }
        Ok(())
    }

    /// Finds damage in a chunk of so many `rows` that the decoder would read past: it stops as
    /// soon as it has the samples that it needs.
    pub(super) fn check(&self, file: &[u8], chunk: usize, rows: usize) -> Result<(), InputError> {
        let bytes = file.get(self.chunks[chunk].clone());
        let bytes = bytes.ok_or_else(|| damaged("it ends before its samples do"))?;
        let row_bytes = self.row_bytes();
        // No codec here packs better than LZW, whose 12 bits stand for at most 4096 bytes.
        let best_ratio = if self.compression == UNCOMPRESSED { 1 } else { 4096 };
        if bytes.len() * best_ratio < rows * row_bytes {
            return Err(damaged("a strip or a tile is too short"));
        }
        if DEFLATE.contains(&self.compression) {
            let full = (row_bytes * self.chunk_size.0) as u64;
            let mut inflated = io::Read::take(ZlibDecoder::new(bytes), full + 1);
            io::copy(&mut inflated, &mut io::sink())
                .map_err(|error| damaged(&error.to_string()))?;
        }
        Ok(())
    }

    /// Edits the tags by which the decoder would change samples that GDAL takes as they are.
    /// `directory` is where the image's tags start.
    pub(super) fn keep_raw(&self, file: &mut [u8], directory: usize, order: ByteOrder) {
        // "White is zero" only says how to display a sample, but the decoder would invert it.
        set_to_one(file, directory, order, Tag::PhotometricInterpretation);
        // A predictor is a step of these two codecs. With another, the tag means nothing.
        if self.compression != LZW && !DEFLATE.contains(&self.compression) {
            set_to_one(file, directory, order, Tag::Predictor);
        }
    }
}

/// A directory is a count and then its entries: a tag, a type, a count and a value each.
fn set_to_one(file: &mut [u8], directory: usize, order: ByteOrder, tag: Tag) -> Option<()> {
    const SHORT: u16 = 3;
    let bytes = if order == ByteOrder::BigEndian { u16::to_be_bytes } else { u16::to_le_bytes };
    let is_big_tiff = file[2..4] == bytes(43);
    let (count_len, entry_len, value_at) = if is_big_tiff { (8, 20, 12) } else { (2, 12, 8) };
    let wanted = [bytes(tag.to_u16()), bytes(SHORT)].concat();
    let (count, entries) = file.get_mut(directory..)?.split_at_mut_checked(count_len)?;
    let digit = |count: usize, &byte: &u8| count << 8 | usize::from(byte);
    let count = match order {
        ByteOrder::BigEndian => count.iter().fold(0, digit),
        ByteOrder::LittleEndian => count.iter().rev().fold(0, digit),
    };
    let mut entries = entries.chunks_exact_mut(entry_len).take(count);
    entries.find(|entry| entry.starts_with(&wanted))?[value_at..][..2].copy_from_slice(&bytes(1));
    Some(())
}

fn refuse_picture(interpretation: u16) -> Result<(), InputError> {
    let colours = match interpretation {
        0 | 1 => return Ok(()),
        2 => "RGB colours",
        3 => "the colours of a palette",
        5 => "CMYK colours",
        6 => "YCbCr colours",
        _ => "colours",
    };
    Err(fault!(Syntax, "this TIFF file is a picture in {colours}, not a grid of heights"))
}

fn refuse_codec(compression: u16) -> Result<(), InputError> {
    let codec = match compression {
        UNCOMPRESSED | LZW | PACKBITS => return Ok(()),
        _ if DEFLATE.contains(&compression) => return Ok(()),
        2..=4 => "CCITT fax",
        6 | 7 => "JPEG",
        34712 => "JPEG 2000",
        34887 => "LERC",
        34925 => "LZMA",
        50000 => "ZSTD",
        50001 => "WebP",
        50002 | 52546 => "JPEG XL",
        _ => &format!("the codec {compression}"),
    };
    Err(fault!(
        Syntax,
        "this TIFF file is compressed with {codec}, which is not read; convert it, as with \
         gdal_translate -co COMPRESS=DEFLATE"
    ))
}

fn refuse_samples(format: u16, bits: u16) -> Result<(), InputError> {
    let samples = match (format, bits) {
        (1 | 2, 8 | 16 | 32 | 64) | (3, 16 | 32 | 64) => return Ok(()),
        (1..=3, _) => format!("samples of {bits} bits"),
        (5 | 6, _) => "complex numbers".into(),
        _ => "samples of no known type".into(),
    };
    Err(fault!(
        Syntax,
        "this TIFF file holds {samples}, which are not read; convert it, as with gdal_translate -ot Float32"
    ))
}
