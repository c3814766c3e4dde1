/** The colours of theme.json, which exports use too, and the choice of light or dark. */
import shared from "../../../perclust_widget/views/base/theme.json";

export { shared as THEME };

export type Rgb = readonly [number, number, number];

export interface Theme {
  name: "light" | "dark";
  /** The colour behind the view. */
  paper: string;
  /** The faint data. */
  data: Rgb;
  /** Centroids and other summaries. */
  summary: Rgb;
  /** What is selected. */
  accent: Rgb;
  /** Categories. The first ones stay apart under the common colour blindnesses. */
  palette: readonly Rgb[];
  /** The palette, then colours that lie far apart in ΔE. */
  categoryColors: readonly Rgb[];
  /** A scatterplot's rows, from a lone one to the densest place. */
  cloudRamp: readonly Rgb[];
  /** Each ramp has the same hues, in the same order, in both themes. */
  densityRamp: readonly Rgb[];
  valueRamp: readonly Rgb[];
  /** By name. A style sheet has each as the variable `--perclust-<name>`. */
  colors: typeof shared.light.colors;
}

export function rgb(hex: string): Rgb {
  const value = Number.parseInt(hex.slice(1), 16);
  return [value >> 16, (value >> 8) & 255, value & 255];
}

export function css([red, green, blue]: Rgb, alpha = 1): string {
  return `rgba(${red},${green},${blue},${alpha})`;
}

export function mix(from: Rgb, to: Rgb, share: number): Rgb {
  const band = (i: number): number => Math.round(from[i] + (to[i] - from[i]) * share);
  return [band(0), band(1), band(2)];
}

/** The colour at a place from 0 to 1 along evenly spaced colours. */
export function onRamp(ramp: readonly Rgb[], at: number): Rgb {
  const place = Math.min(Math.floor(at * (ramp.length - 1)), ramp.length - 2);
  return mix(ramp[place], ramp[place + 1], at * (ramp.length - 1) - place);
}

/** Forty colours, which then repeat. */
export function categoryColor({ categoryColors }: Theme, code: number): Rgb {
  return categoryColors[code % categoryColors.length];
}

export function themeOf(name: Theme["name"], paper: string): Theme {
  const { colors, palette, more_categories, cloud_ramp, density_ramp, value_ramp } = shared[name];
  return {
    name,
    paper,
    colors,
    data: rgb(colors.data),
    summary: rgb(colors.summary),
    accent: rgb(colors.accent),
    palette: palette.map(rgb),
    categoryColors: [...palette, ...more_categories].map(rgb),
    cloudRamp: cloud_ramp.map(rgb),
    densityRamp: density_ramp.map(rgb),
    valueRamp: value_ramp.map(rgb),
  };
}

/** Give an element and all in it the theme's colours. */
export function applyTheme(element: HTMLElement, theme: Theme): void {
  element.dataset.theme = theme.name;
  for (const [name, color] of Object.entries({ ...theme.colors, paper: theme.paper })) {
    element.style.setProperty(`--perclust-${name}`, color);
  }
}

/** The theme that suits what is behind an element. Hosts' own flags disagree with their colours. */
export function themeBehind(element: Element): Theme {
  const probe = document.createElement("canvas").getContext("2d", { willReadFrequently: true });
  for (let node = parentOf(element); node && probe; node = parentOf(node)) {
    // Painting the colour reads any CSS syntax, oklch included.
    probe.clearRect(0, 0, 1, 1);
    probe.fillStyle = getComputedStyle(node).backgroundColor || "transparent";
    probe.fillRect(0, 0, 1, 1);
    const [red, green, blue, alpha] = probe.getImageData(0, 0, 1, 1).data;
    if (alpha < 128) continue;
    const paper = css([red, green, blue]);
    const dark = 0.2126 * red + 0.7152 * green + 0.0722 * blue < 128;
    return themeOf(dark ? "dark" : "light", paper);
  }
  return themeOf("light", css([255, 255, 255]));
}

function parentOf(element: Element): Element | null {
  const parent = element.parentNode;
  return parent instanceof ShadowRoot ? parent.host : element.parentElement;
}
