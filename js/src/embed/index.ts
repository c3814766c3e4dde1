/**
 * In a notebook that was converted to HTML, puts saved pages where their widgets would have gone.
 * static_pages.py writes them. A notebook host has no such places, so there this does nothing.
 */

interface StandIn {
  model_id: string;
  pages: { caption: string; markup: string }[];
  side_by_side: boolean;
  has_other_widgets: boolean;
}

/** How nbconvert and MyST-NB mark the place of a widget. */
const PLACES = 'script[type="application/vnd.jupyter.widget-view+json"]';
/** Pixels that each of several views side by side needs. */
const MIN_WIDTH = 420;

/** Light text means a dark page. */
function colorScheme(element: Element): string {
  const [red, green, blue] = (getComputedStyle(element).color.match(/[\d.]+/g) ?? []).map(Number);
  return (red + green + blue) / 3 > 128 ? "dark" : "light";
}

function frame(caption: string, markup: string, scheme: string): HTMLElement {
  const element = document.createElement("iframe");
  element.title = caption || "A clustered view";
  element.className = "perclust-page";
  element.style.cssText = `display:block;width:100%;height:600px;border:0`;
  element.addEventListener("load", () => {
    const main = element.contentDocument?.querySelector("main");
    if (!main) return;
    const fit = (): void => {
      element.style.height = `${Math.ceil(main.getBoundingClientRect().height)}px`;
    };
    new ResizeObserver(() => requestAnimationFrame(fit)).observe(main);
  });
  // The view follows the notebook's colours, whatever the reader's system prefers.
  const colors = `html{color-scheme:${scheme};background:Canvas;color:CanvasText}`;
  element.srcdoc = `${markup}<style>${colors}main{margin:0;padding:4px}</style>`;
  return element;
}

function heading(caption: string): HTMLElement {
  const element = document.createElement("strong");
  element.className = "tex2jax_ignore mathjax_ignore";
  element.style.cssText = "display:block;padding:8px 6px 0;font:600 14px system-ui,sans-serif";
  element.textContent = caption;
  return element;
}

function gallery({ pages, side_by_side }: StandIn, scheme: string): HTMLElement {
  const element = document.createElement("div");
  const columns = side_by_side
    ? `repeat(auto-fit, minmax(min(${MIN_WIDTH}px, 100%), 1fr))`
    : "100%";
  element.style.cssText = `display:grid;grid-template-columns:${columns}`;
  for (const { caption, markup } of pages) {
    const cell = element.appendChild(document.createElement("div"));
    cell.append(...(caption ? [heading(caption)] : []), frame(caption, markup, scheme));
  }
  return element;
}

const taken = (place: Element): boolean => place.hasAttribute("data-perclust-taken");

for (const script of document.querySelectorAll("script[data-perclust-pages]")) {
  const standIn = JSON.parse(script.textContent) as StandIn;
  script.remove();
  const places = [...document.querySelectorAll(PLACES)];
  const place = places.find((each) => !taken(each) && each.textContent.includes(standIn.model_id));
  const output = place?.parentElement;
  if (!place || !output) continue;
  const pages = gallery(standIn, colorScheme(output));
  output.style.width = "100%";
  place.after(pages);
  if (standIn.has_other_widgets) {
    // Only a widget manager from the network can draw those. If one does, it draws our views too.
    place.setAttribute("data-perclust-taken", "");
    const watcher = new MutationObserver(() => {
      if (!output.querySelector(".perclust")) return;
      watcher.disconnect();
      pages.remove();
    });
    watcher.observe(output, { childList: true, subtree: true });
  } else place.remove();
}
