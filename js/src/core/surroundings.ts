/** Calls back when the width, the pixel ratio or the host's theme may have changed. */
export function watchSurroundings(
  element: Element,
  signal: AbortSignal,
  changed: () => void,
): void {
  const resizes = new ResizeObserver(changed);
  resizes.observe(element);

  // A host may load a theme's style sheet some time after it flips its flag.
  let timers: number[] = [];
  const themes = new MutationObserver(() => {
    timers.forEach(clearTimeout);
    timers = [0, 300, 1500].map((delay) => window.setTimeout(changed, delay));
  });
  for (const node of [document.documentElement, document.body]) {
    themes.observe(node, { attributes: true });
  }
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", changed, { signal });

  const watchRatio = (): void => {
    const onChange = (): void => {
      changed();
      watchRatio();
    };
    const query = matchMedia(`(resolution: ${devicePixelRatio}dppx)`);
    query.addEventListener("change", onChange, { signal, once: true });
  };
  watchRatio();

  signal.addEventListener("abort", () => {
    resizes.disconnect();
    themes.disconnect();
    timers.forEach(clearTimeout);
  });
}
