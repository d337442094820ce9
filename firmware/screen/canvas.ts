import { FRAME_HEIGHT, FRAME_WIDTH, type Frame } from '../../hal/board.ts';
import { type Font, textWidth } from './fonts/font.ts';

export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export const WHOLE_FRAME: Box = { x: 0, y: 0, width: FRAME_WIDTH, height: FRAME_HEIGHT };

/** Text that does not fit rests for this long at each end of its travel. */
const REST_MS = 1500;

/** The whole number that lies a fraction of the way from 0 to `length`, however wild the fraction. */
export function along(fraction: number, length: number): number {
  return fraction > 0 ? Math.round(Math.min(1, fraction) * length) : 0;
}

/** Draws on a frame, at whole-numbered places counted from the top left. What falls outside is left out. */
export class Canvas {
  readonly #frame: Frame;
  readonly #elapsedMs: number;
  #isScrolling = false;

  constructor(frame: Frame, elapsedMs: number) {
    this.#frame = frame.fill(0);
    this.#elapsedMs = elapsedMs;
  }

  get isScrolling(): boolean {
    return this.#isScrolling;
  }

  fill(left: number, top: number, width: number, height: number): void {
    const [start, end] = [Math.max(0, left), Math.min(FRAME_WIDTH, left + width)];
    for (let y = Math.max(0, top); y < Math.min(FRAME_HEIGHT, top + height); y++) {
      for (let x = start; x < end; x++) this.#light(x, y);
    }
  }

  /** Swaps lit and dark in a box with rounded corners, which must lie inside the frame. */
  highlight(left: number, top: number, width: number, height: number): void {
    for (let y = top; y < top + height; y++) {
      const inset = y === top || y === top + height - 1 ? 1 : 0;
      for (let x = left + inset; x < left + width - inset; x++) {
        const index = (y >> 3) * FRAME_WIDTH + x;
        this.#frame[index] = (this.#frame[index] ?? 0) ^ (1 << (y & 7));
      }
    }
  }

  text(text: string, font: Font, left: number, top: number, clip: Box = WHOLE_FRAME): void {
    const [start, end] = [Math.max(0, clip.x), Math.min(FRAME_WIDTH, clip.x + clip.width)];
    const [ceiling, floor] = [Math.max(0, clip.y, top), Math.min(FRAME_HEIGHT, clip.y + clip.height)];
    let edge = left;
    for (const { width, pixels } of font.glyphs(text)) {
      const right = Math.min(end, edge + width);
      for (let y = ceiling; y < floor && (y - top) * width < pixels.length; y++) {
        for (let x = Math.max(start, edge); x < right; x++) if (pixels[(y - top) * width + x - edge]) this.#light(x, y);
      }
      edge += width + font.spacing;
    }
  }

  /** Draws text up to `right`, and gives where it begins. */
  textBefore(text: string, font: Font, right: number, top: number): number {
    const left = right - textWidth(text, font);
    this.text(text, font, left, top);
    return left;
  }

  /** One line of text in a given width. It scrolls sideways if it is wider. */
  line(text: string, font: Font, x: number, y: number, width: number, align: 'left' | 'centre' = 'left'): void {
    const spare = width - textWidth(text, font);
    const offset = spare >= 0 && align === 'centre' ? spare >> 1 : -this.scroll(-spare, 4 * font.capHeight);
    this.text(text, font, x + offset, y, { x, y, width, height: font.height });
  }

  /** One line of text in a given width. If it is wider, its end is shown. */
  tail(text: string, font: Font, x: number, y: number, width: number): void {
    this.text(text, font, x + Math.min(0, width - textWidth(text, font)), y, { x, y, width, height: font.height });
  }

  /** How far something that overflows its place has scrolled by now. It starts again after reaching its end. */
  scroll(overflow: number, pixelsPerSecond: number, firstRestMs = REST_MS): number {
    if (overflow <= 0) return 0;
    this.#isScrolling = true;
    const travelMs = (1000 * overflow) / pixelsPerSecond;
    const cycleMs = firstRestMs + travelMs + REST_MS;
    return along(((this.#elapsedMs % cycleMs) - firstRestMs) / travelMs, overflow);
  }

  #light(x: number, y: number): void {
    const index = (y >> 3) * FRAME_WIDTH + x;
    this.#frame[index] = (this.#frame[index] ?? 0) | (1 << (y & 7));
  }
}
