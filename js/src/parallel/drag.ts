/** One press of a mouse, pen or finger, followed until it lets go. */

export interface Drag {
  /** The pointer's place in the element that the drag is measured in. */
  move(x: number, y: number): void;
  /** `moved` is false after a click. */
  end(moved: boolean): void;
  cancel(): void;
}

const SLOP = 3;

export function placeIn(element: Element, event: MouseEvent): [number, number] {
  const box = element.getBoundingClientRect();
  return [event.clientX - box.left, event.clientY - box.top];
}

/** Follow a press. `within` takes the pointer, so what was pressed may be redrawn meanwhile. */
export function follow(press: PointerEvent, within: SVGElement, drag: Drag): void {
  if (press.button !== 0 || !press.isPrimary) return;
  const ending = new AbortController();
  const options = { signal: ending.signal };
  let moved = false;
  const finish = (last: () => void): void => {
    ending.abort();
    last();
  };
  within.setPointerCapture(press.pointerId);
  const move = (event: PointerEvent): void => {
    if (event.pointerId !== press.pointerId) return;
    moved ||= Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY) > SLOP;
    if (moved) drag.move(...placeIn(within, event));
  };
  within.addEventListener("pointermove", move, options);
  within.addEventListener("pointerup", () => finish(() => drag.end(moved)), options);
  within.addEventListener("pointercancel", () => finish(drag.cancel), options);
}

/** Call `act` for the keys that it returns true for, and keep those from the notebook. */
export function onKeys(element: SVGElement, act: (event: KeyboardEvent) => boolean): void {
  element.addEventListener("keydown", (event) => {
    if (!act(event)) return;
    event.preventDefault();
    event.stopPropagation();
  });
}

/** Start drags on an element. Not every browser heeds `touch-action` inside an SVG picture. */
export function onPress(element: SVGElement, press: (event: PointerEvent) => void): void {
  element.addEventListener("pointerdown", press);
  element.addEventListener("touchmove", (event) => event.preventDefault(), { passive: false });
}
