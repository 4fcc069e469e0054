//! The peak memory of a build. It is that of the process, so no other test may run beside it.

use rank_select::{Layout, Level};
use wavelet::WaveletMatrix;

use crate::on_every_level;

fn high_water_mark() -> f64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let kib = status.split("VmHWM:").nth(1).and_then(|rest| rest.split_whitespace().next());
    1024.0 * kib.unwrap().parse::<f64>().unwrap()
}

#[test]
#[ignore = "measures the whole process; run it with --release and --test-threads 1"]
fn a_build_peaks_near_its_result() {
    fn check<L: Level>() {
        for is_owned in [false, true] {
            // Writing 5 resets the mark.
            std::fs::write("/proc/self/clear_refs", "5").unwrap();
            let before = high_water_mark();
            // The worst case: every bit of the input is used, and none compresses.
            let noise =
                |i: u64| (i.wrapping_mul(i).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 48) as u16;
            let symbols: Vec<u16> = (0..1 << 28).map(noise).collect();
            let input = size_of_val(&symbols[..]) as f64;
            let matrix = match is_owned {
                true => WaveletMatrix::<L>::new(symbols),
                false => WaveletMatrix::<L>::new(&symbols),
            };
            let (peak, result) =
                ((high_water_mark() - before) / input, matrix.space().bytes() as f64 / input);
            let level = std::any::type_name::<L>();
            println!(
                "{level}, owned {is_owned}: peak {peak:.2} and result {result:.2} times the input"
            );
            assert!(peak < if is_owned { 2.1 } else { 1.4 + result });
        }
    }
    on_every_level!(check());
}
