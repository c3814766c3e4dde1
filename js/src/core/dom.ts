/** Small DOM helpers. Text always goes in as text, never as markup. */

type Attributes = Record<string, string | number | boolean | null | undefined>;

/** Set attributes; null or undefined removes one. */
export function attributes<E extends Element>(element: E, values: Attributes): E {
  for (const [name, value] of Object.entries(values)) {
    if (value == null) element.removeAttribute(name);
    // Setting an attribute restyles the element, even to the value that it has.
    else if (element.getAttribute(name) !== String(value))
      element.setAttribute(name, String(value));
  }
  return element;
}

export function html<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  values: Attributes = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[K] {
  const element = attributes(document.createElement(tag), values);
  element.append(...children);
  return element;
}

export function svg<K extends keyof SVGElementTagNameMap>(
  tag: K,
  values: Attributes = {},
  ...children: (Node | string)[]
): SVGElementTagNameMap[K] {
  const element = attributes(document.createElementNS("http://www.w3.org/2000/svg", tag), values);
  element.append(...children);
  return element;
}

/** Wrap a drawing step so that it runs only when one of its arguments is another value. */
export function whenChanged<A extends unknown[], R>(
  step: (...inputs: A) => R,
): (...inputs: A) => R {
  let last: { inputs: A; result: R } | null = null;
  return (...inputs) => {
    const before = last?.inputs;
    if (!last || inputs.some((input, i) => !Object.is(input, before?.[i]))) {
      last = { inputs, result: step(...inputs) };
    }
    return last.result;
  };
}

/** A step that fills an element, and runs only when its arguments change. */
export function filling<A extends unknown[]>(
  element: Element,
  children: (...inputs: A) => (Node | string)[],
): (...inputs: A) => void {
  return whenChanged((...inputs: A) => element.replaceChildren(...children(...inputs)));
}

export function prefersStill(): boolean {
  return matchMedia("(prefers-reduced-motion: reduce)").matches;
}

/** A host may keep a cleanup function long after calling it, so it must then hold nothing. */
export function once(action: (() => void) | null): () => void {
  return () => {
    action?.();
    action = null;
  };
}
