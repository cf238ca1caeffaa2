// Lets code that cannot load the helper itself, such as a handler in a component's template, reach it.
import type { Node, ObjectExpression } from '@babel/types';
import { fileOf, isCall, nameOf, scriptOf, unwrap } from '../../analysis/ast.js';
import { exportsOf } from '../../analysis/modules.js';
import { originNodes } from '../../analysis/origins.js';
import { extensionOf, kindOf } from '../../source/kinds.js';
import { attributeOf } from '../../source/markup.js';
import type { Script } from '../../source/parse.js';
import { decline } from '../decline.js';
import type { Edit } from '../rewrite.js';
import { gapAfter } from '../style.js';

const MOVE_TO_SCRIPT = 'move this code into a function in a script, then run fix again';

/** Astro's plain inline scripts share globals, so the first holds the helper for the rest. */
function astroHostFor(script: Script, scripts: Script[]): Script | undefined {
  if (!script.isHandler && !script.isUnbundled) return script;
  const inline = scripts.filter(({ isUnbundled }) => isUnbundled);
  const first = inline.find(({ isModule, element }) => !isModule && !attributeOf(element!, 'define:vars'));
  if (script.isHandler || (first && first.start <= script.start)) return first;
  return inline.length === 1 ? script : undefined;
}

/** A node of the script that loads the helper for the code at `node`. */
export function helperLoaderFor(node: Node): Node {
  const script = scriptOf(node);
  const { path, scripts } = fileOf(node);
  const isComponent = kindOf(path) === 'component';
  if (script.framework === 'vue' && (!isComponent || extensionOf(path) === 'astro'))
    decline(`a template on a page cannot call the helper; ${MOVE_TO_SCRIPT}`, node);
  if (!isComponent) return node;
  if (extensionOf(path) === 'astro')
    return (
      astroHostFor(script, scripts)?.program ?? decline(`this code cannot load the helper; ${MOVE_TO_SCRIPT}`, node)
    );
  if (!script.isHandler) return node;
  return scripts.at(-1)?.program ?? decline(`this component has no script; ${MOVE_TO_SCRIPT}`, node);
}

function optionsOf(handler: Node): ObjectExpression | undefined {
  const [exported] = exportsOf(fileOf(handler)).own.get('default') ?? [];
  const [made] = exported ? originNodes(exported) : [];
  const options = isCall(made) ? made.arguments[0] : made;
  return options?.type === 'ObjectExpression' && fileOf(options) === fileOf(handler) ? options : undefined;
}

function entryFirstIn(object: ObjectExpression, entry: string): Edit {
  const { path } = fileOf(object);
  const [first] = object.properties;
  if (!first) return { path, start: object.start!, end: object.end!, text: `{ ${entry} }` };
  return { path, start: first.start!, end: first.start!, text: `${entry},${gapAfter(first)}` };
}

/** Without `<script setup>`, a Vue template sees an import only if it is among the component's methods. */
export function exposureOf(reference: string, node: Node): Edit[] {
  if (scriptOf(node).framework !== 'vue') return [];
  const options = optionsOf(node);
  const methods = options?.properties.find((property) => nameOf(property) === 'methods');
  const list = methods?.type === 'ObjectProperty' ? unwrap(methods.value) : methods;
  const mayBringMethods = options?.properties.some(({ type }) => type === 'SpreadElement');
  if (list?.type === 'ObjectExpression' && !mayBringMethods)
    return list.properties.some((method) => nameOf(method) === reference) ? [] : [entryFirstIn(list, reference)];
  if (options && !list && !mayBringMethods) return [entryFirstIn(options, `methods: { ${reference} }`)];
  return decline(`this template cannot be given the helper; ${MOVE_TO_SCRIPT}`, node);
}
