// Genesys Cloud OAuth clients in Terraform. Only attributes and block headers are needed, so this is no HCL parser.
import { posix } from 'node:path';
import { closure, groupBy } from '../../model/collections.js';
import { memo, memoByName } from '../../model/memo.js';
import { TOKEN_CLIENT } from '../../providers/genesys.js';
import { baseName, folderOf, foldersUpFrom, kindOf } from '../../source/kinds.js';
import type { Project } from '../../source/project.js';
import { withoutComments } from './comments.js';
import { rangeOfMatch } from './lines.js';
import type { TextSite } from './text-site.js';

interface Attribute {
  path: string;
  name: string;
  /** The header of the top-level block, such as `variable grant`; empty outside any. */
  block: string;
  /** 1 directly in that block. */
  depth: number;
  start: number;
  /** Up to the end of the line, or the next attribute. */
  value: string;
}

const TOKENS = /(?:"([\w-]{1,80})"|\b([\w-]{1,80}))[ \t]{0,80}=(?![=>])|"[^"\\\n]*(?:\\.[^"\\\n]*)*"?|[{}]/g;
/** A comparison with TOKEN sets nothing. */
const TOKEN_LITERAL = /(?<![=!]=\s{0,9}")(?<=")TOKEN(?=")(?!"\s{0,9}[=!]=)/g;
const REFERENCE = /\b(var|local|each\.value)((?:\.[\w-]+|\[[^\]]{1,80}\])+)|\blookup\([^,]{1,80},\s*"([\w-]+)"/g;

const attributesOf = memoByName((project: Project, path: string): Attribute[] => {
  const code = withoutComments(path, project.text(path));
  const attributes: Attribute[] = [];
  let [block, depth, blockEnd] = ['', 0, 0];
  for (const match of code.matchAll(TOKENS)) {
    const name = match[1] ?? match[2];
    const { end } = rangeOfMatch(match);
    if (name) {
      const rest = code.slice(end, end + 400);
      const [value = ''] = rest.split(/^\s*\(/.test(rest) ? /\)[ \t]*\r?\n/ : /\n|[,{]\s*"?[\w-]+"?\s*=[^=]/, 1);
      attributes.push({ path, name, block: depth ? block : '', depth, start: end, value });
    } else if (match[0] === '{' && !depth++) {
      const header = code.slice(blockEnd, match.index).trimEnd();
      block = (header.slice(header.lastIndexOf('\n') + 1).match(/[\w-]+/g) ?? []).join(' ');
    } else if (match[0] === '}' && depth && !--depth) blockEnd = end;
  }
  return attributes;
});

const isValuesFile = (path: string): boolean => /\.tfvars$/i.test(path);

/** A folder of .tf files is a module; a .tfvars file belongs to the nearest one. */
const modulesOf = memo((project: Project): Map<string, Attribute[]> => {
  const paths = project.paths.filter((path) => kindOf(path) === 'terraform');
  const folders = new Set(paths.filter((path) => !isValuesFile(path)).map(folderOf));
  const moduleOf = (path: string): string | undefined =>
    [...foldersUpFrom(folderOf(path))].find((folder) => folders.has(folder));
  const attributes = paths.flatMap((path) => attributesOf(project, path));
  return groupBy(attributes, ({ path }) => moduleOf(path) ?? folderOf(path));
});

/** The arguments of the `module` blocks that use each folder. */
const argumentsByModule = memo((project: Project) => {
  const all = [...modulesOf(project).values()].flat();
  const calls = groupBy(all, ({ path, block }) => (block.startsWith('module ') ? `${path} ${block}` : undefined));
  const folderUsedBy = (call: Attribute[]): string | undefined => {
    const source = /"(\.[^"]*)"/.exec(call.find(({ name }) => name === 'source')?.value ?? '')?.[1];
    return source && posix.join(folderOf(call[0]!.path), source).replace(/^\.$|\/$/, '');
  };
  return groupBy(calls.values(), folderUsedBy);
});

/** A module's attributes by name, and its variables' defaults by their block. */
const indexOf = memoByName((project: Project, folder: string) =>
  groupBy(modulesOf(project).get(folder) ?? [], ({ name, block }) => (name === 'default' ? block : name)),
);

/** The attributes that may give a value to `var name`, `local name`, or the `field name` of any map or object. */
function definitionsOf(project: Project, folder: string, reference: string): Attribute[] {
  const [scope, name = ''] = reference.split(' ');
  const own = indexOf(project, folder).get(name) ?? [];
  if (scope === 'local') return own.filter(({ block }) => block === 'locals');
  const calls = argumentsByModule(project).get(folder) ?? [];
  const passed = calls.flat().filter((argument) => argument.name === name);
  if (scope === 'field')
    return [...own.filter(({ path, block }) => isValuesFile(path) || /^(locals$|variable )/.test(block)), ...passed];
  const given = own.filter(({ path, depth }) => isValuesFile(path) && !depth);
  const isAlwaysSet =
    given.some(({ path }) => /^terraform\.|\.auto\./.test(baseName(path))) ||
    (calls.length > 0 && passed.length >= calls.length);
  return [...passed, ...given, ...(isAlwaysSet ? [] : (indexOf(project, folder).get(`variable ${name}`) ?? []))];
}

const referencesIn = (value: string): string[] =>
  Array.from(value.matchAll(REFERENCE), ([, scope, steps = '', looked]) => {
    const names = looked ? [looked] : (steps.match(/[\w-]+/g) ?? []);
    return `${names.length === 1 && (scope === 'var' || scope === 'local') ? scope : 'field'} ${names.at(-1)}`;
  });

const grantsByPath = memo((project: Project) => {
  const grants = [...modulesOf(project).values()].flat().filter(({ name }) => name === 'authorized_grant_type');
  const followed = new Set<string>();
  const sourcesOf = ({ path, value }: Attribute): Attribute[] =>
    referencesIn(value).flatMap((reference) => {
      const key = `${folderOf(path)} ${reference}`;
      if (followed.has(key)) return [];
      followed.add(key);
      return definitionsOf(project, folderOf(path), reference);
    });
  return groupBy(closure(grants, sourcesOf), ({ path }) => path);
});

export function terraformSites(project: Project, path: string, text: string): TextSite[] {
  if (!text.includes('"TOKEN"')) return [];
  const starts = (grantsByPath(project).get(path) ?? []).flatMap(({ start, value }) =>
    Array.from(value.matchAll(TOKEN_LITERAL), ({ index }) => start + index),
  );
  return [...new Set(starts)].map((start) => ({
    ...TOKEN_CLIENT,
    ruleId: 'implicit-client-config',
    place: { path, start, end: start + 'TOKEN'.length },
    replacement: 'CODE',
  }));
}
