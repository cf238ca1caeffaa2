import { parseWithBabel } from '../../src/source/syntax/babel.js';
import { NotConverted, fromEstree } from '../../src/source/syntax/from-estree.js';
import { link } from '../../src/source/syntax/link.js';
import { parseNatively } from '../../src/source/syntax/native.js';

/** Fields that one parser adds and nothing reads. */
const UNREAD =
  /^(loc|file|parent|errors|interpreter|hashbang|sourceType|importKind|exportKind|expression|abstract|selfClosing)$/;
const TYPES = /^(typeAnnotation|returnType)$/;

const typeShape = (type) =>
  type.type === 'TSTypeAnnotation'
    ? typeShape(type.typeAnnotation)
    : [/^TS(TypeReference|LiteralType)$/.exec(type.type)?.[0], type.typeName?.name].join();

function fieldOf(node, name, value) {
  if (name === 'extra') return [value.parenthesized && value.parenStart, value.shorthand].filter(Boolean);
  if (TYPES.test(name)) return typeShape(value);
  if (/[tT]ype(Parameters|Arguments)$/.test(name)) return undefined;
  if (value.parent === node || value.find?.((item) => item?.parent === node))
    return Array.isArray(value) ? value.map((item) => item && shapeOf(item)) : shapeOf(value);
  return UNREAD.test(name) || node.type === 'JSXText' ? undefined : value;
}

/** A node as plain data, in which an empty field and an absent one are the same. */
function shapeOf(node) {
  const { type, start, end } = node;
  if (/^TS(Interface|TypeAlias|Declare)/.test(type)) return { type, start, end, name: (node.id ?? node.key)?.name };
  const fields = Object.entries(node).map(([name, value]) => [name, value && fieldOf(node, name, value)]);
  return Object.fromEntries(fields.filter(([, value]) => value && value.length !== 0));
}

function shapeOfScript({ program, comments }, convert) {
  link(program, {}, convert);
  return {
    program: shapeOf(program),
    comments: comments.map(({ type, start, end, value }) => [type, start, end, value]),
  };
}

export const babelShape = (code, language, start = 0) => shapeOfScript(parseWithBabel(code, start, language));

/** Undefined for a script that is left to Babel. */
export function nativeShape(code, language, start = 0) {
  const parsed = parseNatively(code, start, language);
  try {
    return parsed?.program && shapeOfScript({ ...parsed, comments: parsed.comments() }, fromEstree);
  } catch (error) {
    if (error instanceof NotConverted) return undefined;
    throw error;
  }
}
