// Elements, colours and canvases.

import type { Pixel } from "./vectors";

export type Colour =
  "paper" | "ink" | "muted" | "rule" | "grid" | "path" | "comb" | "offset" | "marker";

export function find<T extends Element>(
  kind: new () => T,
  selector: string,
  within: ParentNode = document,
): T {
  const element = within.querySelector(selector);
  if (!(element instanceof kind)) throw new Error(`the page lacks ${selector}`);
  return element;
}

const style = getComputedStyle(document.documentElement);

export function colour(name: Colour): string {
  return style.getPropertyValue(`--${name}`);
}

/** A number with at most this many significant digits. */
export function rounded(value: number, digits: number): number {
  return Number(value.toPrecision(digits));
}

/** The least of 1, 2 and 5 times a power of ten that reaches `least`. */
export function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}

/** A canvas that is measured in CSS pixels, with a marker that moves over it without a repaint. */
export class Surface {
  readonly context: CanvasRenderingContext2D;
  width = 0;
  height = 0;
  private readonly marker: HTMLElement;

  constructor(selector: string, onResize: () => void) {
    const host = find(HTMLElement, selector);
    const context = find(HTMLCanvasElement, "canvas", host).getContext("2d", { alpha: false });
    if (!context) throw new Error("this browser cannot draw on a canvas");
    this.context = context;
    this.marker = find(HTMLElement, ".marker", host);
    new ResizeObserver(() => {
      this.width = host.clientWidth;
      this.height = host.clientHeight;
      onResize();
    }).observe(host);
  }

  clear(): void {
    const { context } = this;
    const { canvas } = context;
    const width = Math.round(this.width * devicePixelRatio);
    const height = Math.round(this.height * devicePixelRatio);
    if (canvas.width !== width || canvas.height !== height)
      Object.assign(canvas, { width, height });
    context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    context.globalAlpha = 1;
    context.fillStyle = colour("paper");
    context.fillRect(0, 0, this.width + 1, this.height + 1);
    // At these widths it looks round, and is quicker to paint.
    context.lineJoin = "bevel";
    context.font = "11px system-ui, sans-serif";
  }

  lines(runs: Pixel[][], name: Colour, width: number, opacity = 1): void {
    this.trace(runs);
    this.context.strokeStyle = colour(name);
    this.context.lineWidth = width;
    this.context.globalAlpha = opacity;
    this.context.stroke();
  }

  area(corners: Pixel[], name: Colour, opacity: number): void {
    this.trace([corners]);
    this.context.fillStyle = colour(name);
    this.context.globalAlpha = opacity;
    this.context.fill();
  }

  dots(centres: Pixel[], name: Colour, radius: number): void {
    const { context } = this;
    context.fillStyle = colour(name);
    context.globalAlpha = 1;
    for (const { x, y } of centres) {
      if (x < -radius || y < -radius || x > this.width + radius || y > this.height + radius)
        continue;
      context.beginPath();
      context.arc(x, y, radius, 0, 2 * Math.PI);
      context.fill();
    }
  }

  /** Tiny squares, which are far quicker to paint than dots. */
  specks(centres: Pixel[], name: Colour): void {
    this.context.fillStyle = colour(name);
    this.context.globalAlpha = 0.7;
    for (const { x, y } of centres) this.context.fillRect(x - 0.75, y - 0.75, 1.5, 1.5);
  }

  label(text: string, { x, y }: Pixel, align: CanvasTextAlign): void {
    this.context.fillStyle = colour("muted");
    this.context.globalAlpha = 1;
    this.context.textAlign = align;
    this.context.fillText(text, x, y);
  }

  placeMarker(pixel: Pixel | null): void {
    this.marker.hidden = !pixel;
    if (pixel) this.marker.style.transform = `translate(${pixel.x}px, ${pixel.y}px)`;
  }

  private trace(runs: Pixel[][]): void {
    const { context } = this;
    context.beginPath();
    for (const run of runs) {
      run.forEach(({ x, y }, index) => (index === 0 ? context.moveTo(x, y) : context.lineTo(x, y)));
    }
  }
}
