// Whether an app that calls the SDK's PKCE login also does a part of that login's work.
import type { Node } from '@babel/types';
import { filesOfFlow, parsedMatching } from '../analysis/app-files.js';
import { calleeName, callsIn, contains, enclosing, literalText, nodesOf, sourceOf } from '../analysis/ast.js';
import type { Flow } from '../analysis/flows.js';

const CODE = /['"`][?&]?code=?['"`]/;
const SDK_INTERNALS = /authorizePKCEGrant|genesys_cloud_sdk_pkce/;

/** The first place that looks for the code in the address, or handles the verifier. */
export function codeHandlerIn(flow: Flow): Node | undefined {
  const { project } = flow.siteFiles[0]!;
  const looksForCode = parsedMatching(project, filesOfFlow(flow), CODE)
    .flatMap(callsIn)
    .filter((call) => /^(get|has|includes|indexOf)$/.test(calleeName(call) ?? ''))
    .filter((call) => /^[?&]?code=?$/.test(literalText(call.arguments[0]) ?? ''));
  // `hasToken || hasCode` asks whether either login has come back, and the test for the token will answer for both.
  const isBesideTokenTest = (test: Node): boolean =>
    enclosing(
      test,
      (outer) =>
        outer.type === 'LogicalExpression' &&
        outer.operator === '||' &&
        flow.reads.some(({ node }) => contains(outer, node)),
    ) !== undefined;
  const internals = parsedMatching(project, filesOfFlow(flow), SDK_INTERNALS)
    .flatMap((file) => nodesOf(file, 'Identifier', 'StringLiteral', 'TemplateElement'))
    .filter((node) => SDK_INTERNALS.test(sourceOf(node)));
  return looksForCode.find((test) => !isBesideTokenTest(test)) ?? internals[0];
}
