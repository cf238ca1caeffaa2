import type { Node, Program } from '@babel/types';
import { MAX_NESTING } from '../limits.js';
import type { SourceFile } from '../parse.js';

/** What linking adds to each node. */
export interface Links {
  parent?: Node;
  file: SourceFile;
}

type Fields = Record<string, Node | (Node | null)[] | null | undefined> & Links;

/** The fields that hold the children of the commonest nodes. Other nodes are searched for theirs, which is slower. */
const CHILDREN = new Map(
  Object.entries({
    StringLiteral: [],
    NumericLiteral: [],
    BooleanLiteral: [],
    ThisExpression: [],
    TemplateElement: [],
    Identifier: ['decorators'],
    MemberExpression: ['object', 'property'],
    CallExpression: ['callee', 'arguments'],
    ExpressionStatement: ['expression'],
    BlockStatement: ['body', 'directives'],
    ObjectExpression: ['properties'],
    ObjectProperty: ['key', 'value'],
    VariableDeclaration: ['declarations'],
    VariableDeclarator: ['id', 'init'],
    AssignmentExpression: ['left', 'right'],
    BinaryExpression: ['left', 'right'],
    ArrowFunctionExpression: ['params', 'body'],
    IfStatement: ['test', 'consequent', 'alternate'],
    ReturnStatement: ['argument'],
    NullLiteral: [],
    LogicalExpression: ['left', 'right'],
    UnaryExpression: ['argument'],
    ArrayExpression: ['elements'],
    TemplateLiteral: ['expressions', 'quasis'],
    FunctionExpression: ['id', 'params', 'body'],
    FunctionDeclaration: ['id', 'params', 'body'],
    JSXIdentifier: [],
    JSXText: [],
  }),
);

/** Types never run, so nothing in them is a finding. */
const NOT_CODE = new Set([
  'parent',
  'file',
  'loc',
  'extra',
  'interpreter',
  'hashbang',
  'typeAnnotation',
  'returnType',
  'typeParameters',
  'typeArguments',
  'superTypeParameters',
  'superTypeArguments',
]);
const TYPE_DECLARATION =
  /^(TSInterfaceDeclaration|TSTypeAliasDeclaration|TSDeclare\w+|TypeAlias|InterfaceDeclaration)$/;

/** The fields that may hold a node's children. Undefined for a declaration of a type. */
function childFieldsOf(node: Node): string[] | undefined {
  if (TYPE_DECLARATION.test(node.type)) return undefined;
  const fields = node as unknown as Fields;
  const names: string[] = [];
  for (const name in fields) if (typeof fields[name] === 'object' && !NOT_CODE.has(name)) names.push(name);
  return names;
}

/** In source order. */
export function childrenOf(node: Node): Node[] {
  const children: Node[] = [];
  for (const name of CHILDREN.get(node.type) ?? childFieldsOf(node) ?? ['id']) {
    const field = (node as unknown as Fields)[name];
    if (!Array.isArray(field)) {
      if (field?.type) children.push(field);
    } else for (const item of field) if (item) children.push(item);
  }
  return children.length > 1 ? children.sort((a, b) => a.start! - b.start!) : children;
}

/**
 * Gives each node its parent and file, and returns the nodes by type, in source order.
 * `convert` gives the node to put in each one's place, so that a tree is converted in the same walk.
 */
export function link(program: Program, file: SourceFile, convert = (node: Node): Node => node): Map<string, Node[]> {
  const nodesByType = new Map<string, Node[]>();
  const visit = (original: Node, parent: Node | undefined, depth: number): Node => {
    if (depth > MAX_NESTING) throw new RangeError('Too deep');
    const node = convert(original);
    const { type } = node;
    const fields = node as unknown as Fields;
    const sameType = nodesByType.get(type);
    if (sameType) sameType.push(node);
    else nodesByType.set(type, [node]);

    const names = CHILDREN.get(type) ?? childFieldsOf(node);
    // An overload's name is still reached through its export.
    if (!names && fields.id) Object.assign(fields.id, { parent: node, file });
    // Plain loops: this runs for every node, mostly before V8 has optimised it.
    for (let at = 0; names && at < names.length; at++) {
      const child = fields[names[at]!];
      if (Array.isArray(child)) {
        for (let index = 0; index < child.length; index++)
          if (child[index]) child[index] = visit(child[index]!, node, depth + 1);
      } else if (child?.type) {
        const converted = visit(child, node, depth + 1);
        if (converted !== child) fields[names[at]!] = converted;
      }
    }
    fields.parent = parent;
    fields.file = file;
    return node;
  };
  visit(program, undefined, 0);
  return nodesByType;
}
