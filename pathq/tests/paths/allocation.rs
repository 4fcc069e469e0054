//! Once a thread has its scratch space, single queries allocate nothing.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use pathq::generate::{Shape, generate};
use pathq::{Index, Path, Structure};

thread_local!(static ALLOCATIONS: Cell<usize> = const { Cell::new(0) });

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: every call goes unchanged to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: the caller's promises are passed on.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: as above.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[test]
fn a_second_round_of_queries_allocates_nothing() {
    let tree = generate(Shape::Random, 5000, Some(300), 1).unwrap();
    for &structure in Structure::ALL {
        let (index, mut hits) = (Index::with_structure(&tree, structure), Vec::new());
        let [first, second] = [(); 2].map(|()| {
            let before = ALLOCATIONS.get();
            for path in (0..50).map(|i| Path::nodes(97 * i, 4999 - 61 * i)) {
                hits.clear();
                index.report_into(path, 20..200, &mut hits).unwrap();
                assert_eq!(index.count(path, 20..200), Ok(hits.len()));
                assert!(index.median(path).unwrap().is_some());
            }
            ALLOCATIONS.get() - before
        });
        assert!(first > 0 && second == 0, "{structure} allocates {first} and then {second} times");
    }
}
