/** `4,268`. Unlike toLocaleString, this does not load the locale data at start-up. */
export function grouped(count: number): string {
  return String(count).replace(/^-?\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ','));
}
