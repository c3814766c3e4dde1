/** Weights as people write them. views/tree/amounts.py has the same rules. */
import { brief } from "../core/text";
import type { AmountFormat } from "../scenes";

export function amount(weight: number, form: AmountFormat): string {
  const value = weight * form.factor;
  const rounded = Number(value.toPrecision(3));
  const step = Math.floor(Math.log10(Math.max(rounded, 1)) / 3 + 1e-9);
  const word = form.steps[step];
  const number = word ? `${brief(rounded / 1000 ** step)} ${word}` : brief(value);
  const suffix = form.suffix === " files" && value === 1 ? " file" : form.suffix;
  return `${form.prefix}${number}${suffix}`;
}

/** In whole numbers from 10%, and never as 0% or 100% unless it is. */
export function share(part: number): string {
  if (part > 0 && part < 0.001) return "<0.1%";
  if (part >= 0.995 && part < 1 - 1e-9) return ">99%";
  return `${(100 * part).toFixed(part >= 0.0995 || part === 0 ? 0 : 1)}%`;
}
