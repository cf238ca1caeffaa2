import type { Place } from '../analysis/ast.js';

export interface Edit extends Place {
  text: string;
}

export const insertion = (path: string, offset: number, text: string): Edit => ({
  path,
  start: offset,
  end: offset,
  text,
});
