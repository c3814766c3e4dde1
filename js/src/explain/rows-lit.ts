/** About how many rows some opacities stand for. `rows` has each mark's, or one figure for all. */
export function rowsLit(
  opacity: ArrayLike<number> | null,
  rows: ArrayLike<number> | number,
): number | null {
  if (!opacity) return null;
  let sum = 0;
  for (let mark = 0; mark < opacity.length; mark++) {
    sum += opacity[mark] * (typeof rows === "number" ? rows : rows[mark]);
  }
  return Math.round(sum / 255);
}
