// Where the templates of Vue, Svelte and Angular components use a name from their scripts.
import { posix } from 'node:path';
import { memo } from '../../model/memo.js';
import { folderOf, kindOf } from '../../source/kinds.js';
import { readMarkup, type Attribute, type Element } from '../../source/markup.js';
import type { SourceFile } from '../../source/parse.js';
import { literalText, propertiesNamed } from '../ast.js';

export interface TemplateUse {
  /** The file that holds the template. */
  file: SourceFile;
  element: Element;
  attribute: Attribute;
  expression: string;
}

const BINDING = /^([:@#[(*]|v-|ng-|on:|bind:)/;

function bindingsIn(file: SourceFile, elements: Element[]): TemplateUse[] {
  return elements.flatMap((element) =>
    element.attributes.flatMap((attribute) => {
      const written =
        file.text.slice(attribute.raw.start, attribute.raw.end) || file.text.slice(attribute.start, attribute.end);
      const isBound = BINDING.test(attribute.name) || written.includes('{');
      return isBound ? { file, element, attribute, expression: written.replace(/^\{+|\}+$/g, '').trim() } : [];
    }),
  );
}

/** An Angular or Vue template that is written as a string in a script. */
const inlineTemplateElements = memo((file: SourceFile): Element[] =>
  propertiesNamed(file, 'template').flatMap((property) => {
    if (property.type !== 'ObjectProperty' || literalText(property.value) === undefined) return [];
    const start = property.value.start! + 1;
    return readMarkup('inline.vue', ' '.repeat(start) + file.text.slice(start, property.value.end! - 1));
  }),
);

export const templateBindingsOf = memo((file: SourceFile): TemplateUse[] => {
  if (kindOf(file.path) !== 'script') return bindingsIn(file, file.elements);
  const external = propertiesNamed(file, 'templateUrl').flatMap((property) => {
    const url = property.type === 'ObjectProperty' && literalText(property.value);
    const template = url && file.project.file(posix.join(folderOf(file.path), url));
    return template ? bindingsIn(template, template.elements) : [];
  });
  return [...external, ...bindingsIn(file, inlineTemplateElements(file))];
});

export const isHrefBinding = ({ name }: Attribute): boolean => /^(:|v-bind:|ng-|\[(attr\.)?)?href\]?$/.test(name);
