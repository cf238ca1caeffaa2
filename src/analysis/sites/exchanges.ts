import { memo } from '../../model/memo.js';
import type { SourceFile } from '../../source/parse.js';
import { isBrowserCode } from './browser.js';
import { parametersNamed, valuesOf, type Parameter } from './parameters.js';

/** Where browser code trades a code for a token. A server may do so with a secret, and is none of our business. */
export const exchangesIn = memo((file: SourceFile): Parameter[] =>
  parametersNamed(file, 'grant_type').filter(
    (grant) =>
      valuesOf(grant).includes('authorization_code') &&
      /\bcode\b/.test(file.text.replaceAll('authorization_code', '')) &&
      isBrowserCode(file),
  ),
);
