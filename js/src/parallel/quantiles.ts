/** The ends of a band that a menu offers, and their names. */
import { brief } from "../core/text";

export const QUANTILES = [0, 0.05, 0.1, 0.25].map((low) => [low, 1 - low]);

export function bandName([low, high]: number[]): string {
  return low === 0 && high === 1 ? "min to max" : `${brief(100 * low)}% to ${brief(100 * high)}%`;
}
