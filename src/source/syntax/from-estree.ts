// Turns the native parser's ESTree nodes into Babel's, one node at a time, so that the analysis knows one form.
import type { Node } from '@babel/types';
import type * as ES from 'oxc-parser';

/** Thrown for syntax that is too rare to be worth converting. Babel then parses the script. */
export class NotConverted extends Error {}

type Converted = { type: string; [field: string]: unknown };
type NodeOf<Type> = Extract<ES.Node, { type: Type }>;

/** Nodes that both parsers give in the same form. */
const ALIKE = new Set(
  `Identifier MemberExpression CallExpression NewExpression ThisExpression Super MetaProperty ArrayExpression
  ObjectExpression SpreadElement TaggedTemplateExpression TemplateElement FunctionExpression ArrowFunctionExpression
  BinaryExpression LogicalExpression UnaryExpression UpdateExpression ConditionalExpression
  SequenceExpression AwaitExpression YieldExpression ArrayPattern ObjectPattern AssignmentPattern RestElement
  ExpressionStatement EmptyStatement DebuggerStatement WithStatement ReturnStatement LabeledStatement BreakStatement
  ContinueStatement IfStatement SwitchStatement SwitchCase ThrowStatement TryStatement CatchClause WhileStatement
  DoWhileStatement ForStatement ForInStatement ForOfStatement FunctionDeclaration VariableDeclaration VariableDeclarator
  ClassBody StaticBlock Decorator ImportDeclaration ImportSpecifier ImportDefaultSpecifier ImportNamespaceSpecifier
  ImportAttribute ExportSpecifier JSXElement JSXOpeningElement JSXClosingElement JSXFragment JSXOpeningFragment
  JSXClosingFragment JSXIdentifier JSXMemberExpression JSXNamespacedName JSXSpreadAttribute JSXSpreadChild
  JSXExpressionContainer JSXEmptyExpression JSXText TSAsExpression TSSatisfiesExpression TSNonNullExpression
  TSTypeAssertion TSInstantiationExpression TSParameterProperty TSEnumMember TSModuleBlock TSIndexSignature
  TSInterfaceDeclaration TSTypeAliasDeclaration TSDeclareFunction TSExportAssignment
  Import Directive DirectiveLiteral OptionalMemberExpression OptionalCallExpression`.split(/\s+/),
);

function literal(node: NodeOf<'Literal'>): Converted {
  const { start, end, value } = node;
  if (typeof value === 'string') return { type: 'StringLiteral', start, end, value, extra: { raw: node.raw } };
  if (typeof value === 'number') return { type: 'NumericLiteral', start, end, value };
  if (typeof value === 'boolean') return { type: 'BooleanLiteral', start, end, value };
  if ('regex' in node) {
    // Oxc sorts the flags.
    const { pattern } = node.regex;
    return { type: 'RegExpLiteral', start, end, pattern, flags: node.raw!.slice(pattern.length + 2) };
  }
  if ('bigint' in node) throw new NotConverted();
  return { type: 'NullLiteral', start, end };
}

function property({ start, end, key, value, kind, method, computed, shorthand }: NodeOf<'Property'>): Converted {
  if (method || kind !== 'init')
    return { ...value, type: 'ObjectMethod', start, end, key, computed, method, kind: method ? 'method' : kind };
  return { type: 'ObjectProperty', start, end, key, value, computed, shorthand, extra: shorthand && { shorthand } };
}

const isPrivate = ({ key }: { key: ES.Node }): boolean => key.type === 'PrivateIdentifier';

function method(node: ES.MethodDefinition): Converted {
  const { value, ...member } = node;
  const { id, generator, async, params, body, returnType, typeParameters } = value;
  const type = !body ? 'TSDeclareMethod' : isPrivate(node) ? 'ClassPrivateMethod' : 'ClassMethod';
  return { ...member, type, id, generator, async, params, body, returnType, typeParameters };
}

/** Babel keeps a prologue such as 'use strict' apart from the statements. */
function block(node: ES.Program | ES.BlockStatement | ES.FunctionBody): ES.Node {
  const directives: Converted[] = [];
  for (
    let first = node.body[0];
    first && 'directive' in first && typeof first.directive === 'string';
    first = node.body[0]
  ) {
    const { start, end, expression, directive } = node.body.shift() as ES.Directive;
    const value = { type: 'DirectiveLiteral', start: expression.start, end: expression.end, value: directive };
    directives.push({ type: 'Directive', start, end, value });
  }
  (node as unknown as Converted).directives = directives;
  return node;
}

/** Renames each link of a chain from its first `?.` on, and says whether this is one. */
function markOptional(node: ES.Node): boolean {
  if (node.type === 'TSNonNullExpression') return markOptional(node.expression);
  if (node.type !== 'MemberExpression' && node.type !== 'CallExpression') return false;
  const isOptional = markOptional(node.type === 'CallExpression' ? node.callee : node.object) || node.optional;
  if (isOptional) Object.assign(node, { type: `Optional${node.type}` });
  return isOptional;
}

/** In TypeScript, the range of a template's text takes in the marks around it. */
function template(node: ES.TemplateLiteral): ES.Node {
  if (node.quasis[0]!.start > node.start) return node;
  for (const quasi of node.quasis) {
    quasi.start += 1;
    quasi.end -= quasi.tail ? 1 : 2;
  }
  return node;
}

/** For Babel, a class and its export start at the first decorator. */
function fromFirstDecorator<Declaration extends ES.Node>(node: Declaration, declared: ES.Node | null): Declaration {
  const [first] = declared && 'decorators' in declared ? (declared.decorators ?? []) : [];
  if (first && first.start < node.start) node.start = first.start;
  return node;
}

function converted(node: ES.Node): Converted | ES.Node {
  const { start, end } = node;
  switch (node.type) {
    case 'Literal':
      return literal(node);
    case 'Property':
      return property(node);
    case 'BlockStatement':
    case 'Program':
      return block(node);
    case 'TemplateLiteral':
      return template(node);
    case 'ParenthesizedExpression': {
      const inner = fromEstree(node.expression as Node);
      inner.extra = { ...inner.extra, parenthesized: true, parenStart: start };
      return inner as ES.Node;
    }
    case 'AssignmentExpression':
      // Oxc keeps no trace of parentheses around a target.
      if (node.left.start > start) throw new NotConverted();
      return node;
    case 'ChainExpression':
      markOptional(node.expression);
      return node.expression;
    case 'MethodDefinition':
    case 'TSAbstractMethodDefinition':
      return method(node);
    case 'PropertyDefinition':
    case 'TSAbstractPropertyDefinition':
      return { ...node, type: isPrivate(node) ? 'ClassPrivateProperty' : 'ClassProperty' };
    case 'PrivateIdentifier':
      return { type: 'PrivateName', start, end, id: { type: 'Identifier', start: start + 1, end, name: node.name } };
    case 'ClassDeclaration':
    case 'ClassExpression':
      return fromFirstDecorator(node, node);
    case 'ExportNamedDeclaration':
    case 'ExportDefaultDeclaration':
      return fromFirstDecorator(node, node.declaration);
    case 'ExportAllDeclaration':
      if (node.exported) throw new NotConverted();
      return node;
    case 'ImportExpression': {
      if (node.phase) throw new NotConverted();
      const callee = { type: 'Import', start, end: start + 'import'.length };
      return { type: 'CallExpression', start, end, callee, arguments: [node.source, node.options ?? []].flat() };
    }
    case 'JSXAttribute':
      // Babel decodes character references.
      if (node.value?.type === 'Literal' && /&#?\w+;/.test(node.value.value)) throw new NotConverted();
      return node;
    case 'TSEnumDeclaration': {
      const { body, ...declaration } = node;
      return { ...declaration, members: body.members };
    }
    case 'TSClassImplements':
      if (node.expression.type !== 'Identifier') throw new NotConverted();
      return { ...node, type: 'TSExpressionWithTypeArguments' };
    case 'TSModuleDeclaration':
      if (node.id.type === 'TSQualifiedName') throw new NotConverted();
      return node;
    default:
      throw new NotConverted();
  }
}

/** Converts the node itself, and leaves its children to the caller's walk. */
export function fromEstree(node: Node): Node {
  // Outside a module, Oxc reads `await (x)` as a call.
  if (node.type === 'Identifier' && node.name === 'await') throw new NotConverted();
  return ALIKE.has(node.type) ? node : (converted(node as ES.Node) as Node);
}
