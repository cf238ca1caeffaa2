import type { Node, Program } from '@babel/types';
import { addTo } from '../../model/collections.js';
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

/** Gives each node its parent and file, and returns the nodes by type, in source order. */
export function link(program: Program, file: SourceFile): Map<string, Node[]> {
  const nodesByType = new Map<string, Node[]>();
  const visit = (node: Node, parent: Node | undefined, depth: number): void => {
    if (depth > MAX_NESTING) throw new RangeError('Too deep');
    const fields = node as unknown as Fields;
    addTo(nodesByType, node.type, node);

    const names = CHILDREN.get(node.type) ?? childFieldsOf(node);
    // An overload's name is still reached through its export.
    if (!names && fields.id) Object.assign(fields.id, { parent: node, file });
    for (const name of names ?? []) {
      const field = fields[name];
      if (Array.isArray(field)) {
        for (const child of field) if (child) visit(child, node, depth + 1);
      } else if (field?.type) visit(field, node, depth + 1);
    }
    fields.parent = parent;
    fields.file = file;
  };
  visit(program, undefined, 0);
  return nodesByType;
}
