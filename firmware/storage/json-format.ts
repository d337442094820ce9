import * as v from 'valibot';
import type { FileFormat, Parsed } from './stored-file.ts';

const versionSchema = v.object({ version: v.pipe(v.number(), v.integer(), v.minValue(1)) });

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch {
    return undefined;
  }
}

export function versionIn(text: string): number | undefined {
  const stamp = v.safeParse(versionSchema, parseJson(text));
  return stamp.success ? stamp.output.version : undefined;
}

interface JsonLayout<Content> extends Pick<FileFormat<Content>, 'name' | 'version' | 'empty'> {
  readonly schema: v.GenericSchema<unknown, Content>;
}

/** One JSON object, with its version among its keys. */
export function jsonFormat<Content extends object>({ schema, ...layout }: JsonLayout<Content>): FileFormat<Content> {
  return {
    ...layout,
    versionIn,
    async parse(text): Promise<Parsed<Content>> {
      const { success, output } = v.safeParse(schema, parseJson(text));
      return success && versionIn(text)
        ? { content: output, flawCount: 0 }
        : { content: layout.empty, flawCount: Infinity };
    },
    print: async (content) => `${JSON.stringify({ version: layout.version, ...content }, undefined, 2)}\n`,
  };
}
