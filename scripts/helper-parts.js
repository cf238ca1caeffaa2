// Cuts the runtime helper into its top-level declarations, as TypeScript and as JavaScript, so that `fix` can copy
// into an app only those that it needs.
import { readFileSync } from 'node:fs';
import { format } from 'prettier';
import stripTypes from 'ts-blank-space';
import ts from 'typescript';

const FOLDER = 'src/runtime';

const parse = (name) =>
  ts.createSourceFile(name, readFileSync(`${FOLDER}/${name}.ts`, 'utf8'), ts.ScriptTarget.Latest, true);

/** Each module after those that it imports. */
function modulesFrom(name, ordered = new Map()) {
  if (ordered.has(name)) return ordered;
  const source = parse(name);
  for (const { moduleSpecifier } of source.statements) {
    if (moduleSpecifier) modulesFrom(moduleSpecifier.text.slice('./'.length, -'.js'.length), ordered);
  }
  return ordered.set(name, source);
}

function namesUsedIn(node, names = new Set()) {
  if (ts.isIdentifier(node) && (node.parent.name !== node || ts.isShorthandPropertyAssignment(node.parent))) {
    names.add(node.text);
  }
  node.forEachChild((child) => void namesUsedIn(child, names));
  return names;
}

/** ES2015 wants a caught error to have a name, and linters want that name used. */
const withCatchBinding = (code) =>
  code.replace(/catch \{\s*return undefined;/, 'catch (refusal) { return void refusal;');

async function toPart(module, statements) {
  const [first] = statements;
  const name = (first.name ?? first.declarationList?.declarations[0].name)?.text;
  const typescript = statements
    .map((statement) => statement.getFullText())
    .join('')
    .replace(/^export /gm, '')
    .trim();
  const isType = ts.isInterfaceDeclaration(first) || ts.isTypeAliasDeclaration(first);
  const javascript = isType
    ? ''
    : await format(withCatchBinding(stripTypes(typescript).replace(/^;\s*/m, '')), {
        parser: 'babel',
        singleQuote: true,
        printWidth: 120,
        // A comma after the last argument is newer than ES2015.
        trailingComma: 'es5',
      });
  const uses = [...new Set(statements.flatMap((statement) => [...namesUsedIn(statement)]))];
  return { module, name, uses, typescript, javascript: javascript.trim() };
}

export async function helperParts() {
  const parts = [];
  for (const [module, source] of modulesFrom('index')) {
    const groups = [];
    for (const statement of source.statements.filter(({ moduleSpecifier }) => !moduleSpecifier)) {
      const isOverload = statement.name && groups.at(-1)?.[0].name?.text === statement.name.text;
      if (isOverload) groups.at(-1).push(statement);
      else groups.push([statement]);
    }
    for (const group of groups) parts.push(await toPart(module, group));
  }
  const names = parts.flatMap(({ name }) => name ?? []);
  const twice = names.find((name, index) => names.indexOf(name) !== index);
  if (twice) throw new Error(`${FOLDER} declares ${twice} twice, but is copied into apps as one file`);
  return parts.map((part) => ({ ...part, uses: part.uses.filter((name) => names.includes(name)) }));
}
