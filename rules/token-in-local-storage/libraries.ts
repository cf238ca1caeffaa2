// Hooks and services from packages that write to localStorage, whose code is not here to follow.
import type { Node } from '@babel/types';
import {
  assignmentTo,
  calleeName,
  callsIn,
  memberOn,
  membersIn,
  nameOf,
  pathOf,
  sourceOf,
  type Call,
} from '../../src/analysis/ast.js';
import { calleesOf } from '../../src/analysis/origins.js';
import { entriesOf } from '../../src/analysis/settings.js';
import { secretNamedBy, secretsHeldBy } from '../../src/analysis/sites/secrets.js';
import { constantOf } from '../../src/analysis/text.js';
import { aliasesOf } from '../../src/analysis/uses.js';
import { dependsOn } from '../../src/source/manifest.js';
import type { SourceFile } from '../../src/source/parse.js';

const WRAPPER = /^(useLocalStorage(State)?|(.+\.)?(\$localStorage|localStorageService)\.(set|setItem|store))$/;

const isTokenKey = (key?: string): boolean => secretNamedBy(key) === 'token';

/** VueUse's `useStorage` uses localStorage unless it is given another store. Nuxt imports it unasked. */
function isVueUseStorage(call: Call, { project, path, text }: SourceFile): boolean {
  if (!/^useStorage(Async)?$/.test(calleeName(call) ?? '') || call.arguments.length < 2) return false;
  const store = call.arguments[2];
  const isLocal = !store || /localStorage|^undefined$/.test(sourceOf(store));
  return isLocal && (/vueuse/i.test(text) || dependsOn(project, path, /^@vueuse\//));
}

/** Whether a token is assigned to the ref, as in `stored.value = token` or `stored.value.token = …`. */
function isGivenToken(ref: Node): boolean {
  const contents = aliasesOf(ref).flatMap((alias) => (nameOf(memberOn(alias)) === 'value' ? memberOn(alias)! : []));
  return [...contents, ...contents.flatMap((content) => memberOn(content) ?? [])].some((target) => {
    const value = assignmentTo(target)?.right;
    return value && (isTokenKey(nameOf(target)) || secretsHeldBy({ node: value }).has('token'));
  });
}

function keepsToken(call: Call): boolean {
  const [key, initial] = call.arguments;
  return (
    isTokenKey(constantOf(key)) || entriesOf(initial).some((entry) => isTokenKey(nameOf(entry))) || isGivenToken(call)
  );
}

export function libraryWritesIn(file: SourceFile): Node[] {
  if (!/use(Local)?Storage|\$localStorage|localStorageService/.test(file.text)) return [];
  const calls = callsIn(file).filter(
    (call) =>
      (WRAPPER.test(pathOf(call.callee) ?? '') || isVueUseStorage(call, file)) &&
      !calleesOf(call).length &&
      keepsToken(call),
  );
  const assigned = membersIn(file).filter(
    (member) => nameOf(member.object) === '$localStorage' && isTokenKey(nameOf(member)) && assignmentTo(member),
  );
  return [...calls, ...assigned];
}
