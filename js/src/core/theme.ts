/** Colours for canvases, and the choice of light or dark. CSS has the same ones as variables. */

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
}

export function rgb(hex: string): Rgb {
  const value = Number.parseInt(hex.slice(1), 16);
  return [value >> 16, (value >> 8) & 255, value & 255];
}

export function css([red, green, blue]: Rgb, alpha = 1): string {
  return `rgba(${red},${green},${blue},${alpha})`;
}

const LIGHT = {
  data: rgb("#5b6b80"),
  summary: rgb("#2a6fb5"),
  accent: rgb("#d9530b"),
  palette: "#2a6fb5 #e69f00 #009e73 #cc79a7 #56b4e9 #d55e00 #5e3c99 #999933 #882255 #6b7785"
    .split(" ")
    .map(rgb),
};

const DARK = {
  data: rgb("#a3b3c7"),
  summary: rgb("#62a8ee"),
  accent: rgb("#ff9d4d"),
  palette: "#4f97e0 #f0b030 #1fbf92 #e295c0 #9adcf7 #f0712c #a58be0 #c4c456 #d1527f #a3b0bf"
    .split(" ")
    .map(rgb),
};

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
    return dark ? { name: "dark", paper, ...DARK } : { name: "light", paper, ...LIGHT };
  }
  return { name: "light", paper: css([255, 255, 255]), ...LIGHT };
}

function parentOf(element: Element): Element | null {
  const parent = element.parentNode;
  return parent instanceof ShadowRoot ? parent.host : element.parentElement;
}
