import { filesOfFlow, parsedMatching } from '../../src/analysis/app-files.js';
import { fileOf, listedStatementOf, routineOf, sourceOf } from '../../src/analysis/ast.js';
import { mayRunAgain, runsOnlyInCallback } from '../../src/analysis/callback.js';
import type { Flow } from '../../src/analysis/flows.js';
import { parametersNamed } from '../../src/analysis/sites/parameters.js';
import { storageAccessesIn } from '../../src/analysis/sites/storage.js';
import type { StoredSecret } from '../../src/analysis/sites/stored-secrets.js';
import { inputsOf } from '../../src/analysis/slice.js';
import { isKnown } from '../../src/analysis/text.js';
import { unique } from '../../src/model/collections.js';
import { briefly } from '../../src/rewrite/advice.js';
import { decline } from '../../src/rewrite/decline.js';
import type { Rewrite } from '../../src/rewrite/rewrite.js';
import { quoted } from '../../src/rewrite/style.js';

/** `area` is where the verifier is kept once the other repairs are made. */
export function clearVerifier(
  { keys, node }: StoredSecret,
  area: 'local' | 'session',
  flow: Flow,
  rewrite: Rewrite,
): void {
  const key = keys[0]!;
  const files = unique([...flow.files, ...parsedMatching(fileOf(node).project, filesOfFlow(flow), /Storage/)]);
  const [read, ...otherReads] = files
    .flatMap(storageAccessesIn)
    .filter((access) => access.operation === 'read' && access.keys.includes(key));
  const sent = flow.siteFiles.flatMap((file) => parametersNamed(file, 'code_verifier'));
  const byHand = `call ${area}Storage.removeItem(${isKnown(key) ? quoted(key, node) : 'key'}) once the exchange is over`;
  const isSent = read && sent.some(({ value }) => value && inputsOf(value).includes(read.node));
  if (!isSent || otherReads.length || read.keys.length > 1 || !isKnown(key))
    decline(`the verifier is read in several places, or not where fix can see; ${byHand}`, node);
  const statement = listedStatementOf(read.node)!;
  if (
    !/^(VariableDeclaration|ExpressionStatement)$/.test(statement.type) ||
    routineOf(statement) !== routineOf(read.node)
  )
    decline(
      `nothing can follow this read of the verifier; write const verifier = ${briefly(read.node)} on a line before and use that, then run fix again`,
      read.node,
    );
  if (!runsOnlyInCallback(read.node, flow) || mayRunAgain(read.node))
    decline(`this read of the verifier may run before the exchange, or more than once; ${byHand}`, read.node);
  const prefix = sourceOf(read.storage).startsWith('window.') ? 'window.' : '';
  const keyCode = read.key ? sourceOf(read.key) : quoted(key, read.node);
  rewrite.addStatement('after', statement, `${prefix}${area}Storage.removeItem(${keyCode})`);
  rewrite.note(statement, 'Removes the verifier once it has been read for the exchange.');
}
