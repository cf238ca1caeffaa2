// Tells the runtime helper's code from the app's, also where both share a file.
import type { Node } from '@babel/types';
import { memo } from '../model/memo.js';
import { HELPER_MARK, endOfHelper } from '../source/helper-mark.js';
import type { SourceFile } from '../source/parse.js';
import type { Range } from '../source/positions.js';
import { fileOf } from './ast.js';

const helperIn = memo(({ text }: SourceFile): Range | undefined => {
  const start = text.indexOf(`// ${HELPER_MARK}`);
  return start < 0 ? undefined : { start, end: endOfHelper(text, start) };
});

export function isInHelper(node: Node): boolean {
  const copy = helperIn(fileOf(node));
  return copy !== undefined && copy.start <= node.start! && node.end! <= copy.end;
}
