// Writes the declarations of the library's entries, and of no file that they do not mention, to dist/types.
import { dirname, resolve } from 'node:path';
import ts from 'typescript';
import { LIBRARY_ENTRIES } from './bundle.js';

const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
const { options } = ts.parseJsonConfigFileContent(config, ts.sys, '.');
const entries = Object.values(LIBRARY_ENTRIES).map((path) => resolve(path));
const program = ts.createProgram(entries, {
  ...options,
  noEmit: false,
  declaration: true,
  emitDeclarationOnly: true,
  rootDir: '.',
  outDir: 'dist/types',
});

// A set is also walked through what is added to it on the way.
const sources = new Set(entries);
for (const source of sources) {
  const { diagnostics } = program.emit(program.getSourceFile(source), (path, text) => {
    ts.sys.writeFile(path, text);
    for (const { fileName } of ts.preProcessFile(text).importedFiles) {
      if (!fileName.startsWith('.')) throw new Error(`The types of ${source} need ${fileName}, which users may lack.`);
      sources.add(resolve(dirname(source), fileName));
    }
  });
  for (const { messageText } of diagnostics) throw new Error(ts.flattenDiagnosticMessageText(messageText, '\n'));
}
