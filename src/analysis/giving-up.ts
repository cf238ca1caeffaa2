import type { Node } from '@babel/types';
import { isUnitTest } from '../source/kinds.js';
import { locatorOf } from '../source/parse.js';
import { fileOf } from './ast.js';
import { isInHelper } from './in-helper.js';

const ABOUT_LOGIN = /\/authorize|ImplicitGrant|PKCE|response_?type|access_token|location\.hash/i;

/** A value that is not followed to its end could be anything, so a login's file is then not counted as checked. */
export function giveUpOn(node: Node, reached: Node): void {
  // The helper is long, and makes no implicit login.
  if (isInHelper(reached)) return;
  const file = fileOf(node);
  if (isUnitTest(file.path) || file.project.isSkipped(file.path) || !ABOUT_LOGIN.test(file.text)) return;
  const { line, column } = locatorOf(file)(node.start!);
  file.project.skip(
    file.path,
    `The value at line ${line}, column ${column} passes through too many steps to be followed. Check by hand that it is no part of an implicit login.`,
  );
}
