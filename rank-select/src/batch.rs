//! Answering many queries with their cache misses overlapped.

/// How many queries a load is started ahead of its use. A core keeps about this many misses in
/// flight, and this many short queries take about as long as a miss.
pub(crate) const AHEAD: usize = 32;

/// Gives `answer` each query and its index, in order. `far` and `near` see the query beforehand,
/// to start its first load and the one that depends on it.
#[inline(always)]
pub(crate) fn pipeline(
    queries: &[usize],
    far: impl Fn(usize),
    near: impl Fn(usize),
    mut answer: impl FnMut(usize, usize),
) {
    for &query in queries.iter().take(2 * AHEAD) {
        far(query);
    }
    for &query in queries.iter().take(AHEAD) {
        near(query);
    }
    for (index, &query) in queries.iter().enumerate() {
        if let Some(&query) = queries.get(index + 2 * AHEAD) {
            far(query);
        }
        if let Some(&query) = queries.get(index + AHEAD) {
            near(query);
        }
        answer(index, query);
    }
}

/// Panics unless there are as many places as queries.
#[inline(always)]
#[track_caller]
pub(crate) fn check_places<Q, A>(queries: &[Q], answers: &[A]) {
    assert!(queries.len() == answers.len(), "a batch needs one place for each answer");
}
