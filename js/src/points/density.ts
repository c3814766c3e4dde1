/** How crowded each place of a plot is. Needs no DOM. views/scatter/density.py has the same rule. */

/** The side of a cell in CSS pixels, and the weights that blur it; a lone row then counts 1. */
const CELL = 2;
const KERNEL = [1 / 6, 4 / 6, 1, 4 / 6, 1 / 6];
const REACH = 2;
/** The darkest shade takes at least this many rows in one place. */
const LEAST_PEAK = 16;

export class Density {
  private readonly cell: number;
  private readonly columns: number;
  private grid: Float32Array;
  private logPeak = 0;

  /** Places are in device pixels. Call `add` for each mark, and then `smooth`. */
  constructor(width: number, height: number, pixelRatio: number) {
    this.cell = CELL * pixelRatio;
    this.columns = Math.ceil(width / this.cell) + 2 * REACH + 1;
    this.grid = new Float32Array(this.columns * (Math.ceil(height / this.cell) + 2 * REACH + 1));
  }

  add(x: number, y: number, rows: number): void {
    this.grid[this.cellAt(x, y)] += rows;
  }

  /** Each pass blurs further. */
  smooth(passes = 1): this {
    for (let pass = 0; pass < 2 * passes; pass++) {
      const step = pass % 2 ? this.columns : 1;
      const blurred = new Float32Array(this.grid.length);
      for (let cell = 0; cell < blurred.length; cell++) {
        const rows = this.grid[cell];
        for (let i = 0; rows && i < KERNEL.length; i++) {
          const to = cell + (i - REACH) * step;
          if (to >= 0 && to < blurred.length) blurred[to] += rows * KERNEL[i];
        }
      }
      this.grid = blurred;
    }
    this.logPeak = Math.log(this.grid.reduce((a, b) => Math.max(a, b), LEAST_PEAK));
    return this;
  }

  /** From 0 for a lone row to 1 for the densest place, in the logarithm of the rows nearby. */
  level(x: number, y: number): number {
    return Math.log(Math.max(this.grid[this.cellAt(x, y)], 1)) / this.logPeak;
  }

  /** The rows near a place, read between the cells so that it changes smoothly. */
  rowsNear(x: number, y: number): number {
    const { grid, columns } = this;
    const across = x / this.cell + REACH - 0.5;
    const down = y / this.cell + REACH - 0.5;
    const at = Math.floor(down) * columns + Math.floor(across);
    const along = (cell: number): number =>
      grid[cell] + (across % 1) * (grid[cell + 1] - grid[cell]);
    return along(at) + (down % 1) * (along(at + columns) - along(at));
  }

  private cellAt(x: number, y: number): number {
    return (Math.floor(y / this.cell) + REACH) * this.columns + Math.floor(x / this.cell) + REACH;
  }
}
