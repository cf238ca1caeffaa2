import { dirname } from 'node:path';
import { readUserFile } from '../../source/encoding.js';
import { attributeOf, elementsOf } from '../../source/markup.js';
import { fileAt } from './folder.js';

const PACKAGE_IMPORT = /^import\s[^'"();]{0,500}['"](?![./]|\w+:)/m;

/** The first module of a page that no browser can run until a bundler has built it. */
export function unbuiltModuleOf(root: string, page: string): string | undefined {
  const scripts = elementsOf(readUserFile(page)).filter(({ tag }) => tag === 'script');
  const types = scripts.map((script) => attributeOf(script, 'type')?.value);
  const urls = scripts.flatMap(
    (script, index) => (types[index] === 'module' && attributeOf(script, 'src')?.value) || [],
  );
  return urls.find((url) => {
    const file = fileAt(url.startsWith('/') ? root : dirname(page), url);
    if (!file) return false;
    return /\.(jsx|m?tsx?)$/i.test(file) || (!types.includes('importmap') && PACKAGE_IMPORT.test(readUserFile(file)));
  });
}
