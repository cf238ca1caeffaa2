// Removes what only the replaced code used: parsing helpers, patterns, constants and imports.
import type { Node } from '@babel/types';
import { filesRunningWith } from '../analysis/app-files.js';
import {
  calleeName,
  descendantsOf,
  fileOf,
  isCall,
  isFunction,
  isMember,
  membersNamed,
  nameOf,
  parentOf,
  pathOf,
  siblingsOf,
  unwrap,
} from '../analysis/ast.js';
import { mentions } from '../analysis/mentions.js';
import { moduleFile } from '../analysis/modules.js';
import { calleesOf } from '../analysis/origins.js';
import { templateBindingsOf } from '../analysis/sites/template-uses.js';
import { isDeclaration, variableOf, type Variable } from '../analysis/variables.js';
import { groupBy } from '../model/collections.js';
import { kindOf } from '../source/kinds.js';
import type { Rewrite } from './rewrite.js';

const INERT_CALL = /^(useLocation|useRoute|RegExp|Array|Uint\d+Array)$/;

function isInert(value?: Node | null): boolean {
  const node = value && unwrap(value);
  if (!node || isFunction(node) || /Literal$/.test(node.type) || pathOf(node))
    return node?.type !== 'TemplateLiteral' || node.expressions.every(isInert);
  if (node.type === 'ObjectExpression') return !node.properties.length;
  if (node.type === 'BinaryExpression') return isInert(node.left) && isInert(node.right);
  return isCall(node)
    ? INERT_CALL.test(calleeName(node) ?? '') && node.arguments.every(isInert)
    : node.type === 'ArrayExpression' && node.elements.every(isInert);
}

/** Markup, types and other pages' strings can name a thing without the analysis seeing a reference. */
function isNamedOutsideScripts(node: Node, name: string): boolean {
  const file = fileOf(node);
  if (new RegExp(`typeof ${name.replaceAll('$', '\\$')}\\b`).test(file.text)) return true;
  if (templateBindingsOf(file).some(({ expression }) => mentions(expression, name))) return true;
  const markup = file.scripts.reduceRight((text, { start, end }) => text.slice(0, start) + text.slice(end), file.text);
  return kindOf(file.path) === 'component' && mentions(markup, name);
}

function removableDeclaration({ writes }: Variable, rewrite: Rewrite): Node | undefined {
  const [name, ...others] = writes.filter((write) => !rewrite.drops(write));
  const holder = name && !others.length && isDeclaration(name) ? parentOf(name)! : undefined;
  if (holder?.type === 'FunctionDeclaration') return holder.id === name && siblingsOf(holder) ? holder : undefined;
  if (holder?.type === 'VariableDeclarator')
    return isInert(holder.init) && siblingsOf(parentOf(holder)!) ? holder : undefined;
  const declaration = holder && parentOf(holder);
  if (declaration?.type !== 'ImportDeclaration') return undefined;
  // Importing one of the app's modules may be what makes it run.
  const runsCode = moduleFile(fileOf(declaration), declaration.source.value)?.scripts.some(({ program }) =>
    program.body.some(({ type }) => /Statement$/.test(type)),
  );
  return runsCode && declaration.specifiers.length === 1 ? undefined : holder;
}

function unusedMethodOf(call: Node, rewrite: Rewrite): Node | undefined {
  const [method] =
    isCall(call) && isMember(call.callee) && unwrap(call.callee.object).type === 'ThisExpression'
      ? calleesOf(call)
      : [];
  const name =
    method &&
    (method.type === 'ClassMethod' || method.type === 'ClassPrivateMethod' || method.type === 'ObjectMethod') &&
    nameOf(method);
  if (!name || isNamedOutsideScripts(method, name)) return undefined;
  const { project, path } = fileOf(method);
  const isUsedElsewhere = filesRunningWith(project, path).some(
    (other) => other !== path && mentions(project.text(other), name),
  );
  return !isUsedElsewhere && membersNamed(fileOf(method), name).every((use) => rewrite.drops(use)) ? method : undefined;
}

export function removeDeadCode(rewrite: Rewrite): void {
  const written = groupBy(rewrite.edits, ({ path }) => path);
  const gone = new Set([...rewrite.replaced, ...rewrite.removals]);
  const deadVariableOf = (node: Node): Node | undefined => {
    const variable = node.type === 'Identifier' ? variableOf(node) : undefined;
    if (!variable?.writes.length || !variable.reads.every((read) => rewrite.drops(read))) return undefined;
    const isWrittenBack = written
      .get(fileOf(node).path)
      ?.some(({ text }) => mentions(text.replace(/\.\w+|'[^']*'|"[^"]*"/g, ''), variable.name));
    return isWrittenBack || isNamedOutsideScripts(variable.writes[0]!, variable.name)
      ? undefined
      : removableDeclaration(variable, rewrite);
  };
  for (const part of gone) {
    for (const node of descendantsOf(part)) {
      const dead = deadVariableOf(node) ?? unusedMethodOf(node, rewrite);
      if (!dead || rewrite.drops(dead)) continue;
      rewrite.remove(dead);
      gone.add(dead);
    }
  }
}
