// Gives each read of the address its account: it is harmless, or is put more plainly, or must be wrapped.
import type { Node } from '@babel/types';
import { isInHelper } from '../../analysis/in-helper.js';
import { followsOneOf } from '../../analysis/address/after-login.js';
import type { End } from '../../analysis/address/carrier.js';
import { locationEscapesIn } from '../../analysis/address/escapes.js';
import { traceAddress } from '../../analysis/address/trace.js';
import { parsedMatching } from '../../analysis/app-files.js';
import {
  calleeName,
  contains,
  enclosing,
  fileOf,
  functionName,
  isCall,
  isFunction,
  nameOf,
  parentOf,
  routineOf,
} from '../../analysis/ast.js';
import type { Flow } from '../../analysis/flows.js';
import { fragmentReadsIn, type AddressRead } from '../../analysis/sites/address.js';
import { fragmentSourcesOf } from '../../analysis/sites/readers.js';
import { optionValues } from '../../analysis/sites/sdk.js';
import { storageAccessesIn } from '../../analysis/sites/storage.js';
import { mayBeEqual } from '../../analysis/text.js';
import { unique } from '../../model/collections.js';
import { memo } from '../../model/memo.js';
import type { SourceFile } from '../../source/parse.js';
import type { Project } from '../../source/project.js';
import { explain, goneWith, type Explained } from './tidy/explain.js';
import { Probe } from './tidy/probe.js';

export interface Account {
  read: AddressRead;
  verdict: 'harmless' | 'tidy' | 'wrap';
  explained: Explained[];
  /** What becomes of the fragment outside the explained code. */
  ends: End[];
}

/** Code with none of these words cannot get at the address. */
const MAY_READ_ADDRESS = /location|hash|fragment|\.(URL|documentURI|baseURI|asPath|fullPath)\b|(router?|Entry)\.url/i;

export const isLook = ({ fate }: End): boolean => fate === 'look' || fate === 'parse';

const sendsState = ({ requests, sdkLogins }: Flow): boolean =>
  requests.some((request) => request.values('state').length + request.parameters('state').length > 0) ||
  sdkLogins.some(
    ({ options }) => options && (options.type !== 'ObjectExpression' || optionValues(options, 'state').length),
  );

/** The reads of the address in the files that may run beside one login's reply. */
export class Accounts {
  readonly files: SourceFile[];
  readonly reads: AddressRead[];
  /** Whether a node runs only after the SDK has taken the token from the fragment. */
  readonly followsSdkLogin: (node: Node) => boolean;
  readonly #probe: Probe;

  constructor(
    readonly project: Project,
    readonly paths: string[],
    readonly flow: Flow,
    /** The login as it was before a rewrite. */
    original = flow,
  ) {
    this.files = parsedMatching(project, paths, MAY_READ_ADDRESS);
    const found = this.files.flatMap((file) => [...locationEscapesIn(file), ...fragmentReadsIn(file)]);
    this.reads = [...new Map(found.map((read) => [read.node, read])).values()].filter(({ node }) => !isInHelper(node));
    this.followsSdkLogin = followsOneOf(flow.sdkLogins);
    this.#probe = new Probe(original.providerId, sendsState(original));
  }

  /** Whether a token is known to be taken from this read, other than inside `gone`. */
  feedsToken({ node }: AddressRead, gone: Node[] = []): boolean {
    const isGone = (part: Node): boolean => gone.some((outer) => contains(outer, part));
    return this.flow.reads.some(
      (token) => !isGone(token.node) && fragmentSourcesOf(token.subject, isGone).includes(node),
    );
  }

  /** All that becomes of a read, with nothing explained. */
  readonly endsOf = memo((read: AddressRead): End[] => this.#trace(read, []));

  /** `mayReplace` says which plainer forms are exact in this app. */
  of(read: AddressRead, mayReplace: (part: Explained) => boolean): Account {
    const isNeeded = this.feedsToken(read);
    const account = (verdict: Account['verdict'], explained: Explained[]): Account => ({
      read,
      verdict,
      explained,
      ends: explained.length ? this.#trace(read, explained) : this.endsOf(read),
    });
    if (!isNeeded && this.#neverSeesReply(read)) return { read, verdict: 'harmless', explained: [], ends: [] };
    const plain = account('harmless', []);
    if (!isNeeded && plain.ends.every(({ fate }) => fate === 'quote')) return plain;

    const explained = explain(read.node, this.#probe);
    const unchanged = account(
      'harmless',
      explained.filter(({ kind }) => kind === 'same'),
    );
    if (!isNeeded && !unchanged.ends.some(isLook)) return unchanged;
    const replaced = explained.filter(({ kind }) => kind === 'reply');
    const tidy = replaced.length > 0 && replaced.every(mayReplace) && account('tidy', explained);
    const isEnough = tidy && !tidy.ends.some(isLook) && !this.feedsToken(read, goneWith(explained));
    return isEnough ? tidy : { ...unchanged, verdict: 'wrap' };
  }

  #neverSeesReply({ node, owner }: AddressRead): boolean {
    const routine = routineOf(node);
    if (isFunction(routine) && functionName(routine) === 'scrollBehavior') return true;
    // A router does not notice that the SDK wipes the fragment, so its copy keeps the token.
    return (owner === 'browser' && this.followsSdkLogin(node)) || runsOnHashChange(node);
  }

  #trace(read: AddressRead, explained: Explained[]): End[] {
    const settled = explained.filter(({ kind }) => kind !== 'open' && kind !== 'variable');
    return traceAddress(read, {
      isSettled: (node) => isInHelper(node) || settled.some((part) => contains(part.node, node)),
      readsOfStored: (write) => this.#readsOfStored(write),
    });
  }

  #readsOfStored(write: Node): Node[] | undefined {
    const accesses = fileOf(write).text.includes('Storage') ? storageAccessesIn(fileOf(write)) : [];
    const keys = accesses.find(({ node, operation }) => node === write && operation === 'write')?.keys;
    const isSameKey = (key: string): boolean => keys!.some((written) => mayBeEqual(written, key));
    const files = keys && unique([...parsedMatching(this.project, this.paths, /Storage/), ...this.flow.files]);
    return files
      ?.flatMap(storageAccessesIn)
      .flatMap(({ node, operation, keys }) => (operation === 'read' && keys.some(isSameKey) ? node : []));
  }
}

/** A listener that is written in place runs only once the app's own fragment has taken the place of the reply. */
function runsOnHashChange(node: Node): boolean {
  const isListener = (fn: Node): boolean => {
    const holder = parentOf(fn)!;
    if (holder.type === 'AssignmentExpression') return nameOf(holder.left) === 'onhashchange';
    const [event] = isCall(holder) && calleeName(holder) === 'addEventListener' ? holder.arguments : [];
    return event?.type === 'StringLiteral' && event.value === 'hashchange';
  };
  const isFiredByApp = /onhashchange\s?\(|dispatchEvent|\.trigger\(/.test(fileOf(node).text);
  return !isFiredByApp && enclosing(node, (outer) => isFunction(outer) && isListener(outer)) !== undefined;
}
