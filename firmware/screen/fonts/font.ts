export interface Glyph {
  readonly width: number;
  /** Row after row from the top; 1 is ink. */
  readonly pixels: Uint8Array;
}

export interface Font {
  /** From the top of a capital to the baseline. */
  readonly capHeight: number;
  /** Descenders included. */
  readonly height: number;
  /** The gap between two glyphs. */
  readonly spacing: number;
  /** Gives the glyphs that show the text, in order. */
  glyphs(text: string): Glyph[];
}

export function textWidth(text: string, font: Font): number {
  const advance = font.glyphs(text).reduce((sum, { width }) => sum + width + font.spacing, 0);
  return Math.max(0, advance - font.spacing);
}

/** Makes each glyph when it is first needed, and keeps it. */
export function cachedGlyphs(make: (character: string) => Glyph): (text: string) => Glyph[] {
  const made = new Map<string, Glyph>();
  return (text) => {
    const glyphs: Glyph[] = [];
    for (const character of text) {
      let glyph = made.get(character);
      if (!glyph) {
        glyph = make(character);
        made.set(character, glyph);
      }
      glyphs.push(glyph);
    }
    return glyphs;
  };
}
