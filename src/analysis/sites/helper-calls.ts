import type { Node } from '@babel/types';
import { HELPER_MARK } from '../../source/helper-mark.js';
import { calleeName, fileOf, functionName, isCall, unwrap } from '../ast.js';
import { importDeclaredBy } from '../modules.js';
import { calleesOf } from '../origins.js';
import { variableOf } from '../variables.js';

/** The package's own export, or a copy that is outside the audited files. */
const HELPER_MODULE = /^pkce-migrate\/runtime$|\/pkce-login(\.[cm]?[jt]s)?$/;

/** The runtime helper's function that a call runs, whether from a copy or from the package. */
export function helperCalledBy(node: Node): string | undefined {
  if (!isCall(node) || !/pkce|loginReply|loginParams|persistInSession/i.test(calleeName(node) ?? '')) return undefined;
  const [own] = calleesOf(node);
  if (own) return fileOf(own).text.includes(HELPER_MARK) ? functionName(own) : undefined;
  const [declaration] = variableOf(unwrap(node.callee))?.writes ?? [];
  const imported = declaration && importDeclaredBy(declaration);
  return imported ? (HELPER_MODULE.test(imported.specifier) ? imported.name : undefined) : calleeName(node);
}
