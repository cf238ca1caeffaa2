import type { Node } from '@babel/types';
import { toPlace, type Place } from '../analysis/ast.js';

/** Thrown by a codemod that cannot go on with confidence. The message says why, and what to do. */
export class Declined extends Error {
  constructor(
    reason: string,
    readonly place?: Place,
  ) {
    super(reason);
  }
}

export function decline(reason: string, at?: Node | Place): never {
  throw new Declined(reason, at && toPlace(at));
}
