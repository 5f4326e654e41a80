/** The figures in the control block, which a host may read when the program has ended. */

export function raisePeak(peak: usize, value: usize): void {
  if (value > load<usize>(peak)) store<usize>(peak, value);
}

/** @param total one of the figures that are 64 bits wide */
export function addToTotal(total: usize, amount: u64): void {
  store<u64>(total, load<u64>(total) + amount);
}
