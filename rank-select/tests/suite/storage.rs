//! The array type under every structure.

use rank_select::{Buffer, Storage};

use crate::panic_of;

fn is_aligned<T>(items: &[T]) -> bool {
    items.as_ptr().addr().is_multiple_of(64)
}

#[test]
fn buffers_of_any_size_are_zeroed_aligned_and_frozen_in_place() {
    // From 2^17 words on they lie in huge pages.
    for len in [0, 1, 9, (1 << 17) - 1, 1 << 17, (1 << 18) + 1] {
        let mut buffer = Buffer::<u64>::zeroed(len);
        assert!(buffer.len() == len && buffer.iter().all(|&word| word == 0));
        buffer.iter_mut().zip(1..).for_each(|(word, value)| *word = value);
        let address = buffer.as_ptr();
        let storage = buffer.freeze();
        assert!(is_aligned(&storage) && storage.as_ptr() == address);
        assert!(storage.iter().copied().eq(1..=len as u64));
    }
}

#[test]
fn an_impossible_size_panics() {
    assert_eq!(panic_of(|| Buffer::<u64>::zeroed(1 << 61)).as_deref(), Some("capacity overflow"));
}

#[test]
fn a_clone_shares_the_memory_and_outlives_the_original() {
    let original: Storage<u32> = (0..1000).collect();
    let clone = original.clone();
    assert_eq!(clone.as_ptr(), original.as_ptr());
    drop(original);
    assert_eq!(std::thread::spawn(move || clone[999]).join().ok(), Some(999));
}

#[test]
fn foreign_bytes_are_copied_only_if_misaligned() {
    struct Tail(Storage<u8>, usize);
    impl AsRef<[u8]> for Tail {
        fn as_ref(&self) -> &[u8] {
            &self.0[self.1..]
        }
    }
    let bytes: Storage<u8> = (0..=255).collect();
    for (start, shared) in [(0, true), (1, false), (8, false), (64, true)] {
        let storage = Storage::from_owner(Tail(bytes.clone(), start));
        assert!(is_aligned(&storage) && storage[..] == bytes[start..]);
        assert_eq!(storage.as_ptr() == bytes[start..].as_ptr(), shared);
    }
}
